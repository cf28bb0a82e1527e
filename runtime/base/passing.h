/* Strings that are made only to be printed, and so need neither a variable nor a us_free(). */
#ifndef US_BASE_PASSING_H
#define US_BASE_PASSING_H

/* Takes over `text`, and frees it eight calls later. Use the result before anything can block. */
const char *us_passing(char *text);

static inline const char *us_or_null(const char *text)
{
    return text ? text : "null";
}

#endif
