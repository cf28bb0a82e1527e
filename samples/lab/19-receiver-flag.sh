#!/bin/sh
# 19. A guest's manifest receiver is made dynamic in a host that targets SDK 34 or later.
# Cause: it is registered with no export flag.
# Fix: pass the flag that its manifest implies.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 ''
symptom 'SecurityException: com.example.lab: One of RECEIVER_EXPORTED or RECEIVER_NOT_EXPORTED should be specified'
commands='activity send-broadcast -a plug.PING -p com.example.lab'
fix "guest's com.example.plug.Listener gets the broadcast"
