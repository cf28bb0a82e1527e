/* A growing string or byte buffer. Start from {0}. */
#ifndef US_BASE_TEXT_H
#define US_BASE_TEXT_H

#include <understudy/strings.h>

#include <stdarg.h>

typedef struct us_text {
    char *bytes; /* NUL-terminated once anything was added */
    size_t length, capacity;
} us_text;

void us_text_add(us_text *text, const char *string);
void us_text_add_bytes(us_text *text, const void *bytes, size_t length);
void us_text_add_char(us_text *text, char character);
void us_text_printf(us_text *text, const char *format, ...) US_PRINTF(2, 3);
void us_text_vprintf(us_text *text, const char *format, va_list arguments) US_PRINTF(2, 0);

/* Writes control characters and malformed UTF-8 as escapes, so that a terminal shows and never obeys them. */
void us_text_add_printable(us_text *text, const char *string);

/* Quotes one word for a POSIX shell, if it needs that. */
void us_text_add_shell_word(us_text *text, const char *word);

const char *us_text_string(const us_text *text); /* never NULL */
char *us_text_take(us_text *text);               /* never NULL; leaves `text` empty */
void us_text_clear(us_text *text);               /* keeps the memory */
void us_text_free(us_text *text);

char *us_vformat(const char *format, va_list arguments) US_PRINTF(1, 0);

#endif
