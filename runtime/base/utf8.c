#include "base/utf8.h"

#include <string.h>
#include <utf8proc.h>

int32_t us_utf8_next(const char **cursor)
{
    const uint8_t *bytes = (const uint8_t *)*cursor;
    if (bytes[0] < 0x80) {
        *cursor += 1;
        return bytes[0];
    }
    if (bytes[0] == 0xc0 && bytes[1] == 0x80) {
        *cursor += 2;
        return 0;
    }
    int32_t code_point;
    const ptrdiff_t length = utf8proc_iterate(bytes, (ptrdiff_t)strnlen(*cursor, 4), &code_point);
    *cursor += length > 0 ? length : 1;
    return length > 0 ? code_point : US_UTF8_MALFORMED;
}

void us_text_add_code_point(us_text *text, int32_t code_point)
{
    if (code_point == 0) {
        us_text_add(text, "\xc0\x80");
        return;
    }
    uint8_t bytes[4];
    const int32_t valid = utf8proc_codepoint_valid(code_point) ? code_point : US_REPLACEMENT_CHARACTER;
    us_text_add_bytes(text, bytes, (size_t)utf8proc_encode_char(valid, bytes));
}

int32_t us_java_hash(const char *string)
{
    uint32_t hash = 0;
    while (*string) {
        const int32_t code_point = us_utf8_next(&string);
        uint32_t unit = code_point == US_UTF8_MALFORMED ? US_REPLACEMENT_CHARACTER : (uint32_t)code_point;
        if (unit > 0xffff) {
            hash = hash * 31 + 0xd800 + ((unit - 0x10000) >> 10);
            unit = 0xdc00 + (unit & 0x3ff);
        }
        hash = hash * 31 + unit;
    }
    return (int32_t)hash;
}
