#!/bin/sh
# 2. A proxy that was written for API 25 runs on 26.
# Cause: the singleton has moved from ActivityManagerNative.gDefault.
# Fix: hook ActivityManager.IActivityManagerSingleton.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 26 ''
symptom 'NoSuchFieldException: No field gDefault in class Landroid/app/ActivityManagerNative;'
commands='activity start -n com.example.plug/.Main'
fix "guest's com.example.plug.Main is on screen"
