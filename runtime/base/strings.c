#include <understudy/strings.h>

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *memory)
{
    if (!memory) {
        fputs("understudy: out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *us_alloc(size_t size)
{
    return checked(calloc(1, size ? size : 1));
}

void *us_realloc(void *memory, size_t size)
{
    return checked(realloc(memory, size ? size : 1));
}

void us_free(void *memory)
{
    free(memory);
}

char *us_strdup(const char *text)
{
    return text ? checked(strdup(text)) : NULL;
}

char *us_strndup(const char *text, size_t length)
{
    return checked(strndup(text, length));
}

char *us_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = us_vformat(format, arguments);
    va_end(arguments);
    return text;
}

void us_set_string(char **field, const char *value)
{
    char *copy = us_strdup(value);
    free(*field);
    *field = copy;
}

bool us_streq(const char *left, const char *right)
{
    return left == right || (left && right && strcmp(left, right) == 0);
}

bool us_starts_with(const char *text, const char *prefix)
{
    return text && strncmp(text, prefix, strlen(prefix)) == 0;
}

bool us_ends_with(const char *text, const char *suffix)
{
    if (!text)
        return false;
    const size_t length = strlen(text), suffix_length = strlen(suffix);
    return length >= suffix_length && strcmp(text + length - suffix_length, suffix) == 0;
}
