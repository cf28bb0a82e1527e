#!/bin/sh
# The stub trick in three runs. Usage: demo.sh [UNDERSTUDY]
set -eu
samples=$(dirname "$0")
installed=$(realpath -eq "$samples/../../../bin/understudy" || echo understudy)
understudy=${1:-$installed}

say() {
    printf '\n'
    printf '%s\n' "$@"
    printf '\n'
}

# Usage: play STATUS OPTION...; the demo fails unless the run ends with that exit status.
play() {
    expected=$1
    shift
    status=0
    "$understudy" run --install "$samples/host" --guest "$samples/guest" \
        -v tag --log 'Guest:I skip-check:I stub-instrumentation:I *:W' "$@" "$samples/demo.script" || status=$?
    if [ "$status" -ne "$expected" ]; then
        echo "demo: the run ended with status $status, not $expected" >&2
        exit 1
    fi
}

echo "The host is an installed app. The guest is an app that is not installed."
echo "Each run boots a device, taps the host's icon, and has the host start the guest's activity."

say "1. With no plugin. The system does not know the guest, so the host crashes."
play 1

say "2. With --plugin skip-check, which hooks checkStartActivityResult. No crash, and no guest either."
play 0 --plugin skip-check

say "3. With --plugin stub-instrumentation. It swaps the guest's activity for a stub that the host declares," \
    "   and swaps it back in newActivity. The guest resumes, and the system sees only the stub."
play 0 --plugin stub-instrumentation

say "To see every step as a diagram:" \
    "  $understudy run --install $samples/host --guest $samples/guest --plugin stub-instrumentation \\" \
    "      --trace stub.html $samples/demo.script"
