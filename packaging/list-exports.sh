#!/bin/sh
# list-exports.sh HEADER...: prints the linker's list of the symbols that plugins see, which is every us_* name in
# the public headers. The names of types among them match no symbol, and do no harm.
set -eu
declarations=$(printf '#include "%s"\n' "$@" | ${CC:-cc} -std=c11 -E -P -Ihooks/include -Iruntime/include -)
echo '{'
printf '%s\n' "$declarations" | grep -oE '\<us_[A-Za-z0-9_]+' | sort -u | sed 's/.*/    &;/'
echo '};'
