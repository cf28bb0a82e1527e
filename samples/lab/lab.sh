#!/bin/sh
# What the experiments share. Each is run as `sh samples/lab/NAME.sh [UNDERSTUDY]`.
set -eu
understudy=${1:-understudy}
lab=$(dirname "$0")
plugin=${0%.sh}.c

# Usage: experiment API COMMANDS. It prints the comment at the top of the experiment.
experiment() {
    api=$1
    commands=$2
    sed -n '/shellcheck/q; s/^# //p' "$0"
}

# Usage: play TITLE TEXT OPTION...; the experiment fails unless the run prints TEXT.
play() {
    printf '\n== %s, on API %s\n' "$1" "$api"
    wanted=$2
    shift 2
    [ $# -gt 0 ] || set -- --plugin "$plugin$arguments"
    output=$(printf 'tap com.example.lab\n%s\n' "$commands" | "$understudy" run --api "$api" \
        -v tag --log 'Lab:I Process:I *:W' --guest "$lab/plug" --placeholder application=.HostApplication \
        --placeholder secondProcess=:p1 --placeholder provider=.stub.Provider "$@" --install "$lab/host" 2>&1) || true
    printf '%s\n' "$output"
    case $output in
    *"$wanted"*) ;;
    *) echo "lab: the run did not print: $wanted" >&2 && exit 1 ;;
    esac
}

# Without options, both run the experiment's own plugin.
symptom() {
    arguments=
    play "The symptom" "$@"
}

fix() {
    arguments=:fixed
    play "The fix" "$@"
}
