#!/bin/sh
# Prints understudy/plugin.h with its includes and tables expanded, which saves libtcc a third of a plugin's compile.
# The argument is the folder that holds understudy/. The C compiler expands it, as tcc -dD garbles macros.
set -eu
expanded=$(cd "$1" && echo '#include <understudy/plugin.h>' | ${CC:-cc} -std=c11 -E -dD -D__TINYC__ -I. -)
cat <<'END'
/* Generated from the headers two folders up. It stands for them only if none has been included yet. */
#if defined(UNDERSTUDY_TYPES_H)
#include_next <understudy/plugin.h>
#else
#include <stdbool.h>
#include <stddef.h>
END
printf '%s\n' "$expanded" | awk '/^# [0-9]+ "/ { ours = $3 ~ /^"(\.\/)?understudy\//; sub(/" .*/, "\"") } ours'
echo '#endif'
