/*
 * Strings are UTF-8. As in JNI, U+0000 is written C0 80, so every string is a C string.
 * A `char *` result belongs to the caller, who gives it to us_free(); a `const char *` is borrowed.
 */
#ifndef UNDERSTUDY_STRINGS_H
#define UNDERSTUDY_STRINGS_H

#include <understudy/types.h>

/* Zeroed memory. Allocation never returns NULL: the process aborts when memory runs out. */
void *us_alloc(size_t size);
void *us_realloc(void *memory, size_t size);
void us_free(void *memory);

#define US_NEW(type) ((type *)us_alloc(sizeof(type)))

char *us_strdup(const char *text); /* NULL gives NULL */
char *us_strndup(const char *text, size_t length);
char *us_format(const char *format, ...) US_PRINTF(1, 2);

/* Frees `*field` and stores a copy of `value`, which may be NULL or the old value. */
void us_set_string(char **field, const char *value);

/* NULL equals only NULL, and has no prefix or suffix. */
bool us_streq(const char *left, const char *right);
bool us_starts_with(const char *text, const char *prefix);
bool us_ends_with(const char *text, const char *suffix);

#endif
