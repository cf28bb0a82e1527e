#include "shell/script.h"

#include "base/text.h"

#define BLANKS " \t\r\n"
#define OPERATORS "|&;<>()"

enum { MOST_WORDS = 100000 };

typedef struct lexer {
    const char *next;
    char quote;          /* the one that is open, or 0 */
    char first_operator; /* the first that is not quoted, or 0 */
    bool dangling;       /* the text ended in a backslash */
} lexer;

static void read_escape(lexer *reader, us_text *word)
{
    const char escaped = *reader->next;
    if (!escaped) {
        reader->dangling = true;
    } else if (reader->quote && !strchr("$`\"\\\n", escaped)) {
        us_text_add_char(word, '\\');
    } else {
        if (escaped != '\n')
            us_text_add_char(word, escaped);
        reader->next++;
    }
}

static char *read_word(lexer *reader)
{
    us_text word = {0};
    while (*reader->next && (reader->quote || !strchr(BLANKS, *reader->next))) {
        const char character = *reader->next++;
        if (character == reader->quote) {
            reader->quote = 0;
        } else if (character == '\\' && reader->quote != '\'') {
            read_escape(reader, &word);
        } else if (!reader->quote && (character == '\'' || character == '"')) {
            reader->quote = character;
        } else {
            if (!reader->quote && !reader->first_operator && strchr(OPERATORS, character))
                reader->first_operator = character;
            us_text_add_char(&word, character);
        }
    }
    return us_text_take(&word);
}

static lexer read_words(const char *line, char quote, us_strings *words)
{
    lexer reader = {.next = line, .quote = quote};
    if (quote)
        US_PUSH(*words, read_word(&reader));
    while (*reader.next && words->count <= MOST_WORDS) {
        if (strchr(BLANKS, *reader.next))
            reader.next++;
        else if (us_starts_with(reader.next, "\\\n"))
            reader.next += 2;
        else if (*reader.next == '#')
            reader.next += strcspn(reader.next, "\n");
        else
            US_PUSH(*words, read_word(&reader));
    }
    return reader;
}

static bool split_once(const char *line, bool on_device, us_strings *words, us_exception **error)
{
    us_strings_free(words);
    const lexer reader = read_words(line, 0, words);
    const char *hint = on_device ? " (what follows `adb shell` is unquoted twice, so quote it twice)" : "";
    if (words->count > MOST_WORDS)
        return us_fail(error, US_ILLEGAL_ARGUMENT, "the line has more than the limit of %d words",
                       MOST_WORDS);
    if (reader.quote)
        return us_fail(error, US_ILLEGAL_ARGUMENT, "the quote %c is never closed%s", reader.quote, hint);
    if (reader.dangling)
        return us_fail(error, US_ILLEGAL_ARGUMENT, "the line ends in a backslash%s", hint);
    if (reader.first_operator)
        return us_fail(error, US_ILLEGAL_ARGUMENT,
                       "'%c' is shell syntax, and there are no pipes, lists or redirections here; "
                       "quote it if it is part of an argument%s",
                       reader.first_operator, hint);
    return true;
}

/* The index of the first word from `index` on that is no option. `with_value` has the letters of some. */
static size_t skip_options(const us_strings *words, size_t index, const char *with_value)
{
    for (; index < words->count && words->items[index][0] == '-'; index++) {
        const char *option = words->items[index];
        index += strlen(option) == 2 && strchr(with_value, option[1]);
    }
    return index;
}

static void drop_words(us_strings *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        us_free(words->items[i]);
    words->count -= count;
    memmove((void *)words->items, (void *)(words->items + count), words->count * sizeof *words->items);
}

static bool pass_through_adb(us_strings *words, us_exception **error)
{
    const size_t index = skip_options(words, 1, "stHPL");
    const char *verb = index < words->count ? words->items[index] : "";
    if (us_streq(verb, "logcat")) {
        drop_words(words, index);
        return true;
    }
    if (us_streq(verb, "install") || us_streq(verb, "uninstall")) {
        drop_words(words, index - 1);
        us_set_string(&words->items[0], "pm");
        return true;
    }
    if (!us_streq(verb, "shell"))
        return us_fail(error, US_ILLEGAL_ARGUMENT, "adb needs one of: shell, install, uninstall, logcat");

    us_text joined = {0};
    for (size_t i = skip_options(words, index + 1, "e"); i < words->count; i++)
        us_text_printf(&joined, "%s%s", joined.length ? " " : "", words->items[i]);
    const bool split = split_once(us_text_string(&joined), true, words, error);
    us_text_free(&joined);
    return split;
}

bool us_script_split(const char *line, us_strings *words, us_exception **error)
{
    bool split = strlen(line) <= US_MAX_SCRIPT_LINE
                     ? split_once(line, false, words, error)
                     : us_fail(error, US_ILLEGAL_ARGUMENT, "the line is longer than the limit of %zu MiB",
                               US_MAX_SCRIPT_LINE >> 20);
    if (split && words->count && us_streq(words->items[0], "adb"))
        split = pass_through_adb(words, error);
    if (!split)
        us_strings_free(words);
    return split;
}

bool us_script_continues(const char *line, char *quote)
{
    us_strings words = {0};
    const lexer reader = us_ends_with(line, "\\") ? read_words(line, *quote, &words) : (lexer){0};
    us_strings_free(&words);
    *quote = reader.dangling ? reader.quote : 0;
    return reader.dangling;
}
