#!/bin/sh
# 1. The host's manifest does not name its Application class.
# Cause: the framework then installs itself at first use, in an activity. That activity keeps the
# Instrumentation that it was attached with, so its starts are not swapped.
# Fix: name the class.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 'activity start -n com.example.plug/.Main'
symptom 'ActivityNotFoundException: Unable to find explicit activity class {com.example.plug/com.example.plug.Main}' \
    --plugin "$plugin" --placeholder application=android.app.Application
fix "guest's com.example.plug.Main is on screen" --plugin "$plugin"
