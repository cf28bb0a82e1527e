#!/bin/sh
# 11. The guest uses two processes of its own, and the host declares stubs in one.
# Cause: the pick fails, its exception is swallowed, and the intent goes on as it is.
# Fix: declare stubs in a second process.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 'activity start -n com.example.plug/.Player
input keyevent BACK
activity start -n com.example.plug/.Web'
symptom 'ActivityNotFoundException: Unable to find explicit activity class {com.example.plug/com.example.plug.Web}' \
    --plugin "$plugin" --placeholder secondProcess=:p0
fix "guest's com.example.plug.Web is on screen" --plugin "$plugin"
