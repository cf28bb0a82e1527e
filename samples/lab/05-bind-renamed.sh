#!/bin/sh
# 5. A proxy that matches only bindService binds a guest's service on API 33.
# Cause: a context now calls bindServiceInstance.
# Fix: match the new names too.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 33 'activity bind-service -n com.example.plug/.Worker'
symptom 'Unable to start service Intent { cmp=com.example.plug/.Worker } U=0: not found'
fix "guest's com.example.plug.Worker is bound"
