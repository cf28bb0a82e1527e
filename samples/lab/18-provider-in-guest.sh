#!/bin/sh
# 18. The host's manifest declares a provider whose class is the guest's.
# Cause: providers are made before Application.onCreate, when no guest is loaded.
# Fix: declare a stub provider, through which the guest's is reached when it is needed.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 ''
symptom 'Unable to get provider com.example.plug.Data: java.lang.ClassNotFoundException' \
    --plugin stub-instrumentation --placeholder provider=com.example.plug.Data
commands='activity query content://plug.data'
fix "guest's com.example.plug.Data is ready" --plugin stub-instrumentation
