/* Percent-encoding, with the platform's answers to malformed escapes. */
#include "base/utf8.h"
#include "content/uri.h"

#include <ctype.h>
#include <string.h>

#define REPLACEMENT "\xef\xbf\xbd"

void us_text_add_uri_encoded(us_text *text, const char *string, const char *allow)
{
    while (*string) {
        const char *start = string;
        const int32_t code_point = us_utf8_next(&string);
        if (code_point == 0) {
            us_text_add(text, "%00");
        } else if (code_point == US_UTF8_MALFORMED) { /* Java would have read it as U+FFFD */
            us_text_add(text, "%EF%BF%BD");
        } else if (isalnum((unsigned char)*start) || strchr("_-!.~'()*", *start) ||
                   (allow && memmem(allow, strlen(allow), start, (size_t)(string - start)))) {
            us_text_add_bytes(text, start, (size_t)(string - start));
        } else {
            for (; start < string; start++)
                us_text_printf(text, "%%%02X", (unsigned char)*start);
        }
    }
}

char *us_uri_encode(const char *text, const char *allow)
{
    if (!text)
        return NULL;
    us_text encoded = {0};
    us_text_add_uri_encoded(&encoded, text, allow);
    return us_text_take(&encoded);
}

/* Gathers the escaped bytes of one UTF-8 sequence. */
typedef struct decoder {
    char *out;
    uint8_t bytes[4];
    size_t count, needed;
} decoder;

static void abandon_sequence(decoder *state)
{
    if (state->count)
        state->out = stpcpy(state->out, REPLACEMENT);
    state->count = 0;
}

static bool continues_sequence(const decoder *state, uint8_t byte)
{
    const uint8_t lead = state->count == 1 ? state->bytes[0] : 0;
    const uint8_t least = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    return byte >= least && byte <= (lead == 0xf4 ? 0x8f : 0xbf);
}

static void take_byte(decoder *state, uint8_t byte)
{
    if (state->count && !continues_sequence(state, byte))
        abandon_sequence(state);
    if (!state->count) {
        if (byte == 0 || (byte >= 0x80 && byte < 0xc2) || byte > 0xf4) {
            state->out = stpcpy(state->out, byte ? REPLACEMENT : "\xc0\x80");
            return;
        }
        state->needed = 1 + (byte >= 0xc2) + (byte >= 0xe0) + (byte >= 0xf0);
    }
    state->bytes[state->count++] = byte;
    if (state->count < state->needed)
        return;
    const bool surrogate = state->bytes[0] == 0xed && state->bytes[1] >= 0xa0;
    if (surrogate)
        abandon_sequence(state);
    state->out = mempcpy(state->out, state->bytes, state->count);
    state->count = 0;
}

/* Reads what follows a '%'. A character that is no hex digit is lost, and the digits before it still count.
 */
static const char *take_escape(decoder *state, const char *at, const char *end)
{
    uint8_t byte = 0;
    for (int i = 0; i < 2; i++) {
        const bool cut_short = at >= end;
        const int32_t digit = cut_short ? -1 : us_utf8_next(&at);
        if (digit >= 0 && digit < 0x80 && isxdigit(digit)) {
            byte = (uint8_t)(byte * 16 + (isdigit(digit) ? digit - '0' : tolower(digit) - 'a' + 10));
            continue;
        }
        abandon_sequence(state);
        state->out = stpcpy(state->out, REPLACEMENT);
        if (!cut_short)
            take_byte(state, byte);
        if (digit > 0xffff) /* Java is left with half of a surrogate pair */
            state->out = stpcpy(state->out, REPLACEMENT);
        return at;
    }
    take_byte(state, byte);
    return at;
}

char *us_percent_decode(char *out, const char *start, const char *end)
{
    decoder state = {.out = out};
    while (start < end) {
        if (*start == '%') {
            start = take_escape(&state, start + 1, end);
        } else {
            abandon_sequence(&state);
            *state.out++ = *start++;
        }
    }
    abandon_sequence(&state);
    *state.out = '\0';
    return state.out;
}

char *us_uri_decode_range(const char *start, const char *end)
{
    char *decoded = us_alloc((size_t)(end - start) * US_DECODED_GROWTH + 1);
    us_percent_decode(decoded, start, end);
    return decoded;
}

char *us_uri_decode(const char *text)
{
    return text ? us_uri_decode_range(text, text + strlen(text)) : NULL;
}
