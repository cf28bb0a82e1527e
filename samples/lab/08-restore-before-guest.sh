#!/bin/sh
# 8. As 7, with the hooks in place, but the guest is loaded only when it is first started.
# Cause: the stub's intent outlives the loaded guest, so newActivity finds no loader.
# Fix: fall back to an activity that opens the launcher activity.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 'activity start -n com.example.plug/.Main
input keyevent HOME
am kill com.example.lab
tap com.example.lab'
symptom 'Unable to instantiate activity ComponentInfo{com.example.lab/com.example.lab.stub.Classless}: java.lang.NullPointerException'
fix 'the guest is not loaded, so the host starts over'
