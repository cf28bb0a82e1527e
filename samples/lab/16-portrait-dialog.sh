#!/bin/sh
# 16. A dialog runs on a translucent stub that is declared portrait, on API 26.
# Cause: that level alone forbids a translucent activity to fix its orientation.
# Fix: give the activity the guest's ActivityInfo, which has no orientation, before onCreate.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 26 'activity start -n com.example.plug/.Dialog'
symptom 'java.lang.IllegalStateException: Only fullscreen opaque activities can request orientation'
fix "guest's com.example.plug.Dialog is on screen"
