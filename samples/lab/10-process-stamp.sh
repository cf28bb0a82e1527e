#!/bin/sh
# 10. The process dies under a container, as in Shadow. On return the container finishes and the process
# exits.
# Cause: the intent bears the stamp of the process that made it, and the container refuses another's.
# Fix: none in Shadow, which means it. stub-container makes no such check, and restores the guest.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 'activity start -n com.example.plug/.Main
input keyevent HOME
am kill com.example.lab
tap com.example.lab
tasks'
symptom "the stamp is another process's" --plugin stub-container --plugin "$plugin"
fix 'com.example.lab/.stub.Standard (resumed)' --plugin stub-container
