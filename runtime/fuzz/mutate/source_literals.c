#include "fuzz/mutate/source_literals.h"

#include "base/file.h"

#include <ctype.h>
#include <stdlib.h>

enum { MOST_LITERALS = 512, LONGEST_WORD = 100 };

static void add_number(us_literals *literals, int64_t number)
{
    US_EACH(known, literals->numbers) {
        if (*known == number)
            return;
    }
    if (literals->numbers.count < MOST_LITERALS)
        US_PUSH(literals->numbers, number);
}

/* Formats, and strings with control characters, are for output and not for comparison. */
static const char *scan_quoted(us_literals *literals, const char *at)
{
    const char quote = *at++;
    us_text word = {0};
    bool plain = quote == '"';
    for (; *at && *at != quote && *at != '\n'; at++) {
        if (*at == '\\' && at[1])
            plain &= strchr("\\\"'?", *++at) != NULL;
        plain &= !iscntrl((unsigned char)*at) && !(at[0] == '%' && at[1] && strchr("sdu.zl", at[1]));
        us_text_add_char(&word, *at);
    }
    if (plain && word.length && word.length <= LONGEST_WORD && literals->words.count < MOST_LITERALS &&
        !us_strings_contain(&literals->words, word.bytes))
        US_PUSH(literals->words, us_text_take(&word));
    if (quote == '\'' && word.length == 1 && !us_strings_contain(&literals->characters, word.bytes))
        US_PUSH(literals->characters, us_text_take(&word));
    us_text_free(&word);
    return at + (*at != '\0');
}

static const char *past_name(const char *at)
{
    while (isalnum((unsigned char)*at) || *at == '_')
        at++;
    return at;
}

void us_literals_scan(us_literals *literals, const char *source)
{
    for (const char *at = source; *at;) {
        if (us_starts_with(at, "//") || us_starts_with(at, "#include")) {
            at = strchrnul(at, '\n');
        } else if (us_starts_with(at, "/*")) {
            const char *end = strstr(at + 2, "*/");
            at = end ? end + 2 : strchr(at, '\0');
        } else if (*at == '"' || *at == '\'') {
            at = scan_quoted(literals, at);
        } else if (past_name(at) > at) {
            if (isdigit((unsigned char)*at))
                add_number(literals, strtoll(at, NULL, 0));
            at = past_name(at);
        } else {
            at++;
        }
    }
}

void us_literals_scan_file(us_literals *literals, const char *path)
{
    char *source = us_is_file(path) ? us_file_read_text(path, NULL) : NULL;
    if (source)
        us_literals_scan(literals, source);
    us_free(source);
}

void us_literals_release(us_literals *literals)
{
    us_strings_free(&literals->words);
    us_strings_free(&literals->characters);
    US_VECTOR_FREE(literals->numbers);
}
