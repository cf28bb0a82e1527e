#include "package/gradle_scan.h"

#include <ctype.h>

enum { DEEPEST_KNOWN_BLOCK = 8, TOKEN_COST = 8 };

typedef struct scanner {
    us_reader *reader;
    const char *next;
    us_gradle_visitor *visit;
    void *data;
    us_gradle_statement statement;
    us_gradle_block blocks[DEEPEST_KNOWN_BLOCK];
    size_t depth;
    int brackets;
} scanner;

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || character == '_' || character == '.';
}

static void add_token(scanner *in, us_gradle_kind kind, const char *text)
{
    if (us_reader_spend(in->reader, strlen(text) + TOKEN_COST) &&
        in->statement.count < US_GRADLE_LONGEST_STATEMENT)
        in->statement.tokens[in->statement.count++] = (us_gradle_token){kind, text};
}

static void read_quoted(scanner *in)
{
    const char quote = *in->next++;
    const char *start = in->next;
    while (*in->next && *in->next != quote && *in->next != '\n')
        in->next += in->next[0] == '\\' && in->next[1] ? 2 : 1;
    const char *text = us_reader_scratch(in->reader, start, (size_t)(in->next - start));
    const bool is_computed = (quote == '"' && strchr(text, '$')) || strchr(text, US_GRADLE_UNREADABLE);
    add_token(in, is_computed ? US_GRADLE_COMPUTED : US_GRADLE_LITERAL,
              us_source_string(text, &in->reader->scratch));
    in->next += *in->next == quote;
}

/* Kotlin's `key to value`, and the conversions that leave a value as it is. */
static bool is_filler(const char *word)
{
    static const char *const fillers[] = {"to",     "as",         "int",       "Int",   "String",
                                          ".toInt", ".toInteger", ".toString", "mapOf", "mutableMapOf"};
    for (size_t i = 0; i < US_COUNT(fillers); i++) {
        if (us_streq(word, fillers[i]))
            return true;
    }
    return false;
}

static void read_word(scanner *in)
{
    const char *start = in->next;
    while (is_word_character(*in->next))
        in->next++;
    const char *word = us_reader_scratch(in->reader, start, (size_t)(in->next - start));
    const bool is_literal =
        !word[strspn(word, "0123456789")] || us_streq(word, "true") || us_streq(word, "false");
    if (is_filler(word))
        us_reader_spend(in->reader, TOKEN_COST);
    else
        add_token(in, is_literal ? US_GRADLE_LITERAL : US_GRADLE_WORD, word);
}

static void start_statement(scanner *in)
{
    in->statement.block = in->depth < DEEPEST_KNOWN_BLOCK ? in->blocks[in->depth] : US_GRADLE_OTHER;
    in->statement.count = 0;
    in->statement.assigns = false;
    in->brackets = 0;
}

static void end_statement(scanner *in)
{
    if (in->statement.count)
        in->visit(&in->statement, in->data);
}

static us_gradle_block block_named(const char *name)
{
    if (us_streq(name, "android"))
        return US_GRADLE_ANDROID;
    if (us_streq(name, "defaultConfig") || us_streq(name, "android.defaultConfig"))
        return US_GRADLE_DEFAULT_CONFIG;
    return us_streq(name, "ext") || us_ends_with(name, ".ext") ? US_GRADLE_EXT : US_GRADLE_OTHER;
}

static void open_block(scanner *in)
{
    const us_gradle_statement *head = &in->statement;
    const char *name = head->count == 1 ? head->tokens[0].text : NULL;
    /* Kotlin may write `configure<ApplicationExtension> {` for `android {`. */
    if (head->count == 2 && us_ends_with(head->tokens[0].text, "configure") &&
        us_ends_with(head->tokens[1].text, "Extension"))
        name = "android";
    if (++in->depth < DEEPEST_KNOWN_BLOCK)
        in->blocks[in->depth] = block_named(name);
}

static void read_punctuation(scanner *in)
{
    const char character = *in->next++;
    in->brackets += (character == '(' || character == '[') - (character == ')' || character == ']');
    in->statement.assigns |= character == '=';
    if (character == '{') {
        open_block(in);
        start_statement(in);
    } else if (character == '}' || ((character == '\n' || character == ';') && in->brackets <= 0)) {
        end_statement(in);
        in->depth -= character == '}' && in->depth;
        start_statement(in);
    } else if (strchr("+-*/?!", character) &&
               !(*in->next == '=' && in->statement.count == 1 &&
                 us_starts_with(in->statement.tokens[0].text, "manifestPlaceholders"))) {
        add_token(in, US_GRADLE_COMPUTED, "+");
    }
}

void us_gradle_scan(us_reader *reader, const char *text, us_gradle_visitor *visit, void *data)
{
    scanner in = {.reader = reader, .next = text, .visit = visit, .data = data};
    while (*in.next && !reader->failure) {
        if (in.next[0] == '/' && in.next[1] == '/') {
            in.next += strcspn(in.next, "\n");
        } else if (in.next[0] == '/' && in.next[1] == '*') {
            const char *end = strstr(in.next + 2, "*/");
            in.next = end ? end + 2 : "";
        } else if (*in.next == '"' || *in.next == '\'') {
            read_quoted(&in);
        } else if (is_word_character(*in.next)) {
            read_word(&in);
        } else {
            read_punctuation(&in);
        }
    }
    end_statement(&in);
}
