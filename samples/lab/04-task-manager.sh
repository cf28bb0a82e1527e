#!/bin/sh
# 4. A framework that swaps out in a proxy of IActivityManager runs on API 33.
# Cause: from 29 a start goes to another service.
# Fix: proxy IActivityTaskManager.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 33 'activity start -n com.example.plug/.Main'
symptom 'ActivityNotFoundException: Unable to find explicit activity class {com.example.plug/com.example.plug.Main}'
fix "guest's com.example.plug.Main is on screen"
