#!/bin/sh
# 13. The host starts a class that the guest does not declare.
# Cause: the framework needs the activity's launch mode, and the guest's manifest has no such activity.
# Fix: use the declared name.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 'activity start -n com.example.plug/.Other'
symptom 'java.lang.RuntimeException: can not find ComponentInfo{com.example.plug/com.example.plug.Other}'
commands='activity start -n com.example.plug/.Second'
fix "guest's com.example.plug.Second is on screen"
