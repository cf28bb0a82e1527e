#!/bin/sh
# 7. The process dies under a guest's activity, and the hooks are installed by the host's first screen.
# Cause: the system restores the stub first, and the stub has no class.
# Fix: a real stub class, which installs the hooks and forwards.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 'activity start -n com.example.plug/.Main
input keyevent HOME
am kill com.example.lab
tap com.example.lab'
symptom 'Unable to instantiate activity ComponentInfo{com.example.lab/com.example.lab.stub.Classless}: java.lang.ClassNotFoundException'
fix 'the restored stub forwards to com.example.plug.Main'
