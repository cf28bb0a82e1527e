#!/bin/sh
# 6. The hooks are installed in the main process only, and the stub runs in another.
# Cause: nothing swaps back there.
# Fix: install them in every process.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 'activity start -n com.example.plug/.Player'
symptom "host's com.example.lab.stub.Remote0 is on screen" --plugin stub-instrumentation@com.example.lab
fix "guest's com.example.plug.Player is on screen" --plugin 'stub-instrumentation@com.example.lab*'
