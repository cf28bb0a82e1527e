#!/bin/sh
# 9. The stack holds singleTask X and two standard activities, and the process dies. Back in X, Y does not
# open.
# Cause: the pool was in memory, so Y is given X's stub, and the system hands its intent to X.
# Fix: mark a stub as taken when it is restored.
# shellcheck source=samples/lab/lab.sh
. "$(dirname "$0")/lab.sh"

experiment 35 'activity start -n com.example.plug/.X
activity start -n com.example.plug/.Main
activity start -n com.example.plug/.Second
input keyevent HOME
am kill com.example.lab
tap com.example.lab
input keyevent BACK
input keyevent BACK
activity start -n com.example.plug/.Y'
symptom "guest's com.example.plug.X gets a new intent"
fix "guest's com.example.plug.Y is on screen"
