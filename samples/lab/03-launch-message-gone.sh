#!/bin/sh
# 3. A framework that swaps back on message 100 runs on API 28.
# Cause: LAUNCH_ACTIVITY never arrives, so the empty stub is shown. The error in the log is a false trail: it
# comes from an Instrumentation whose mThread was not set.
# Fix: edit the LaunchActivityItem of message 159.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 28 'activity start -n com.example.plug/.Main'
symptom "host's com.example.lab.stub.Standard is on screen"
fix "guest's com.example.plug.Main is on screen"
