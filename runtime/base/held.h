/* An owner for the strings that are made only to be printed. */
#ifndef US_BASE_HELD_H
#define US_BASE_HELD_H

#include "base/vector.h"

/* Declares a list whose strings are freed when the block ends. */
#define US_HELD_STRINGS(name) __attribute__((cleanup(us_strings_free))) us_strings name = {0}

static inline const char *us_or_null(const char *text)
{
    return text ? text : "null";
}

/* Gives `text` to `owner`, and lends it back. NULL comes back as "null". */
static inline const char *us_hold(us_strings *owner, char *text)
{
    US_PUSH(*owner, text);
    return us_or_null(text);
}

#endif
