#include "base/text.h"

#include "base/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void reserve(us_text *text, size_t extra)
{
    const size_t needed = text->length + extra + 1;
    if (needed <= text->capacity)
        return;
    text->capacity = needed < 64 ? 64 : needed + needed / 2;
    text->bytes = us_realloc(text->bytes, text->capacity);
}

void us_text_add_bytes(us_text *text, const void *bytes, size_t length)
{
    reserve(text, length);
    if (length)
        memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void us_text_add(us_text *text, const char *string)
{
    us_text_add_bytes(text, string, strlen(string));
}

void us_text_add_char(us_text *text, char character)
{
    us_text_add_bytes(text, &character, 1);
}

void us_text_vprintf(us_text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    reserve(text, 0);
    const size_t room = text->capacity - text->length;
    const int written = vsnprintf(text->bytes + text->length, room, format, arguments);
    const size_t length = written > 0 ? (size_t)written : 0;
    if (length >= room) {
        reserve(text, length);
        vsnprintf(text->bytes + text->length, length + 1, format, again);
    }
    va_end(again);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void us_text_printf(us_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    us_text_vprintf(text, format, arguments);
    va_end(arguments);
}

static bool steers_terminal(int32_t code_point)
{
    const bool control =
        (code_point < ' ' && code_point != '\t') || (code_point >= 0x7f && code_point < 0xa0);
    const bool reorders =
        (code_point >= 0x202a && code_point <= 0x202e) || (code_point >= 0x2066 && code_point <= 0x2069);
    return control || reorders;
}

void us_text_add_printable(us_text *text, const char *string)
{
    while (*string) {
        const char *start = string;
        while (*string >= ' ' && *string <= '~')
            string++;
        const int32_t code_point = string > start ? ' ' : us_utf8_next(&string);
        if (code_point == US_UTF8_MALFORMED)
            us_text_printf(text, "\\x%02x", (unsigned char)*start);
        else if (code_point == '\n')
            us_text_add(text, "\\n");
        else if (steers_terminal(code_point))
            us_text_printf(text, "\\u%04x", (unsigned)code_point);
        else
            us_text_add_bytes(text, start, (size_t)(string - start));
    }
}

void us_text_add_shell_word(us_text *text, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:@%=";
    if (*word && !word[strspn(word, plain)]) {
        us_text_add(text, word);
        return;
    }
    us_text_add_char(text, '\'');
    for (; *word; word++) {
        if (*word == '\'')
            us_text_add(text, "'\\''");
        else
            us_text_add_char(text, *word);
    }
    us_text_add_char(text, '\'');
}

const char *us_text_string(const us_text *text)
{
    return text->bytes ? text->bytes : "";
}

char *us_text_take(us_text *text)
{
    char *bytes = text->bytes ? text->bytes : us_strdup("");
    *text = (us_text){0};
    return bytes;
}

void us_text_clear(us_text *text)
{
    text->length = 0;
    if (text->bytes)
        text->bytes[0] = '\0';
}

void us_text_free(us_text *text)
{
    free(text->bytes);
    *text = (us_text){0};
}

char *us_vformat(const char *format, va_list arguments)
{
    us_text text = {0};
    us_text_vprintf(&text, format, arguments);
    return us_text_take(&text);
}
