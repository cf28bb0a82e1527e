#!/bin/sh
# 12. The pool counts on three singleTask stubs, and this build's manifest has two.
# Cause: the pool and the manifest disagree.
# Fix: take the number from the manifest. The third guest then reuses the oldest stub, whose activity has
# gone.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 'activity start -n com.example.plug/.X
input keyevent BACK
activity start -n com.example.plug/.Y
input keyevent BACK
activity start -n com.example.plug/.Z'
symptom 'Unable to find explicit activity class {com.example.lab/com.example.lab.stub.Task2}'
fix "guest's com.example.plug.Z is on screen"
