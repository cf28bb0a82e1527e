#include "package/value.h"

#include "base/utf8.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define SPACES " \t\r\n"

static const struct {
    const char *name;
    uint32_t id;
} attributes[] = {
    {"", 0},
#define ATTRIBUTE(key, name, id) {name, id},
#include "package/attributes.def"
#undef ATTRIBUTE
};

const char *us_attribute_name(us_attribute attribute)
{
    return attributes[attribute].name;
}

uint32_t us_attribute_id(us_attribute attribute)
{
    return attributes[attribute].id;
}

us_attribute us_attribute_by_name(const char *name)
{
    for (us_attribute key = 1; key < US_ATTR_COUNT; key++) {
        if (attributes[key].name[0] == name[0] && strcmp(attributes[key].name, name) == 0)
            return key;
    }
    return US_ATTR_UNKNOWN;
}

us_attribute us_attribute_by_id(uint32_t id)
{
    for (us_attribute key = 0; key < US_ATTR_COUNT; key++) {
        if (attributes[key].id == id)
            return key;
    }
    return US_ATTR_UNKNOWN;
}

/* Moves `*text` past leading spaces, and returns the length without trailing ones. */
static size_t trim(const char **text)
{
    *text += strspn(*text, SPACES);
    size_t length = strlen(*text);
    while (length && strchr(SPACES, (*text)[length - 1]))
        length--;
    return length;
}

static bool is_word(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && memcmp(text, word, length) == 0;
}

static const char *keep(us_arena *arena, const char *text, size_t length)
{
    return memcpy(us_arena_alloc(arena, length + 1), text, length);
}

us_res_value us_res_value_from_source(const char *text, us_arena *arena)
{
    const char *start = text;
    const size_t length = trim(&start);
    if (is_word(start, length, "@null") || is_word(start, length, "@empty"))
        return (us_res_value){US_RES_NONE, 0, NULL};
    if (*start == '@' && memchr(start, '/', length))
        return (us_res_value){US_RES_REFERENCE, 0, keep(arena, start, length)};
    if (*start == '?' && (strstr(start, "attr/") || us_starts_with(start, "?android:")))
        return (us_res_value){US_RES_UNKNOWN, 0, keep(arena, start, length)};
    return (us_res_value){US_RES_SOURCE, 0, text};
}

/* The up to four digits after \u. Returns -1 if another character stands among them. */
static int32_t read_unit(const char **cursor)
{
    char digits[5] = {0};
    for (size_t i = 0; i < 4 && **cursor; i++) {
        if (!isxdigit((unsigned char)**cursor))
            return -1;
        digits[i] = *(*cursor)++;
    }
    return (int32_t)strtol(digits, NULL, 16);
}

/* `*cursor` is just after a backslash. False where aapt2 cuts the string short. */
static bool add_escape(us_text *out, const char **cursor)
{
    const char letter = **cursor;
    if (!letter)
        return false;
    ++*cursor;
    if (letter != 'u') {
        us_text_add_char(out, (char)(letter == 'n' ? '\n' : letter == 't' ? '\t' : letter));
        return true;
    }
    int32_t unit = read_unit(cursor);
    if (unit >= 0xd800 && unit < 0xdc00 && us_starts_with(*cursor, "\\u")) {
        const char *after = *cursor + 2;
        const int32_t low = read_unit(&after);
        if (low >= 0xdc00 && low < 0xe000) {
            unit = 0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00);
            *cursor = after;
        }
    }
    if (unit >= 0)
        us_text_add_code_point(out, unit);
    return unit >= 0;
}

static const char *finish(us_text *text, us_arena *arena)
{
    const char *kept = us_arena_strdup(arena, us_text_string(text));
    us_text_free(text);
    return kept;
}

const char *us_source_string(const char *text, us_arena *arena)
{
    if (!strchr(text, '\\'))
        return text;
    us_text out = {0};
    while (*text) {
        const char character = *text++;
        if (character != '\\')
            us_text_add_char(&out, character);
        else if (!add_escape(&out, &text))
            break;
    }
    return finish(&out, arena);
}

const char *us_source_resource_string(const char *text, us_arena *arena)
{
    const size_t length = trim(&text);
    const char *end = text + length;
    us_text out = {0};
    bool quoted = false;
    while (text < end) {
        const char character = *text++;
        if (character == '"') {
            quoted = !quoted;
        } else if (character == '\\') {
            if (!add_escape(&out, &text))
                break;
        } else if (!quoted && strchr(SPACES, character)) {
            us_text_add_char(&out, ' ');
            text += strspn(text, SPACES);
        } else {
            us_text_add_char(&out, character);
        }
    }
    return finish(&out, arena);
}

bool us_source_boolean(const char *text, uint32_t *value)
{
    static const char *const spellings[] = {"false", "true", "False", "True", "FALSE", "TRUE"};
    const size_t length = trim(&text);
    for (uint32_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        if (is_word(text, length, spellings[i])) {
            *value = i % 2;
            return true;
        }
    }
    return false;
}

#define HEX_DIGITS "0123456789abcdefABCDEF"

bool us_source_integer(const char *text, uint32_t *value)
{
    const size_t length = trim(&text);
    const bool hex = us_starts_with(text, "0x");
    const size_t lead = hex ? 2 : *text == '-';
    if (length <= lead || strspn(text + lead, hex ? HEX_DIGITS : "0123456789") != length - lead)
        return false;
    const long long number = strtoll(text, NULL, hex ? 16 : 10);
    *value = (uint32_t)number;
    return number >= INT32_MIN && number <= (hex ? (long long)UINT32_MAX : INT32_MAX);
}

bool us_source_colour(const char *text, uint32_t *value)
{
    const size_t length = trim(&text);
    if (*text != '#')
        return false;
    const size_t digits = length - 1;
    if (strspn(text + 1, HEX_DIGITS) != digits || (digits != 3 && digits != 4 && digits != 6 && digits != 8))
        return false;
    const uint32_t written = (uint32_t)strtoul(text + 1, NULL, 16);
    *value = digits > 4 ? written : 0;
    for (size_t i = 0; digits <= 4 && i < digits; i++)
        *value |= (written >> 4 * i & 0xf) * 0x11U << 8 * i;
    if (digits % 3 == 0)
        *value |= 0xff000000U;
    return true;
}
