#!/bin/sh
# 14. A singleTask activity is mapped to a standard stub, and started twice.
# Cause: the system reads the stub's launch mode, so there are two instances.
# Fix: map it to a singleTask stub.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 'activity start -n com.example.plug/.X
activity start -n com.example.plug/.X
tasks'
symptom 'com.example.lab/.stub.Standard > com.example.lab/.stub.Standard'
fix "guest's com.example.plug.X gets a new intent"
