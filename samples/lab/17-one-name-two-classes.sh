#!/bin/sh
# 17. Host and guest each hold a copy of one view class, and the host uses it first.
# Cause: the inflater's cache is keyed by name, so the guest gets an object of the host's copy.
# Fix: share one copy, by making the host's loader the parent of the guest's.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 'activity start -n com.example.plug/.Main'
symptom 'java.lang.ClassCastException: com.example.ui.Badge cannot be cast to com.example.ui.Badge'
fix "guest's com.example.plug.Main is on screen"
