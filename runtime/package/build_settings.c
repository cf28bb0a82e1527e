/* What a manifest leaves to other files: a Gradle script, which is scanned for literals and never run, and apktool.yml. */
#include "package/loader.h"

#include "package/bounds.h"

#include <ctype.h>

enum { LONGEST_STATEMENT = 256 };

typedef enum token_kind { TOKEN_WORD, TOKEN_LITERAL, TOKEN_COMPUTED } token_kind;

typedef struct token {
    token_kind kind;
    const char *text;
} token;

/* One statement at a time, without its punctuation: `targetSdk = 34` and `targetSdk(34)` are the same. */
typedef struct script {
    us_reader *reader;
    const char *next;
    token tokens[LONGEST_STATEMENT];
    size_t count;
    int depth, brackets;
    int android_depth, config_depth; /* of the open `android` and `defaultConfig` blocks, or 0 */
} script;

static const char *copy(us_reader *reader, const char *text, size_t length)
{
    return memcpy(us_arena_alloc(&reader->scratch, length + 1), text, length);
}

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || character == '_' || character == '.';
}

static void add_token(script *in, token_kind kind, const char *start, size_t length)
{
    if (in->count < LONGEST_STATEMENT && us_reader_spend(in->reader, length + 8))
        in->tokens[in->count++] = (token){kind, copy(in->reader, start, length)};
}

static void read_quoted(script *in)
{
    const char quote = *in->next++;
    const char *start = in->next;
    while (*in->next && *in->next != quote && *in->next != '\n')
        in->next += in->next[0] == '\\' && in->next[1] ? 2 : 1;
    const size_t length = (size_t)(in->next - start);
    add_token(in, quote == '"' && memchr(start, '$', length) ? TOKEN_COMPUTED : TOKEN_LITERAL, start, length);
    in->next += *in->next == quote;
}

static const char *sole_literal(const script *in)
{
    return in->count == 2 && in->tokens[1].kind == TOKEN_LITERAL ? in->tokens[1].text : NULL;
}

static void add_placeholders(script *in)
{
    size_t first = 1;
    while (first < in->count && (us_streq(in->tokens[first].text, "mapOf") || us_streq(in->tokens[first].text, "mutableMapOf")))
        first++;
    /* After a value that is computed, keys and values can no longer be told apart. */
    for (size_t i = first; i + 1 < in->count && in->tokens[i + 1].kind == TOKEN_LITERAL; i += 2) {
        if (i + 2 < in->count && us_streq(in->tokens[i + 2].text, "+"))
            break;
        us_map_put(&in->reader->build.placeholders, in->tokens[i].text, (void *)in->tokens[i + 1].text);
    }
}

static void take_default(script *in, const char *key)
{
    us_build_settings *build = &in->reader->build;
    const token *tokens = in->tokens;
    if (us_streq(key, "applicationId"))
        build->application_id = sole_literal(in);
    else if (us_streq(key, "minSdk") || us_streq(key, "minSdkVersion"))
        build->min_sdk = sole_literal(in);
    else if (us_streq(key, "targetSdk") || us_streq(key, "targetSdkVersion"))
        build->target_sdk = sole_literal(in);
    else if (us_streq(key, "versionCode"))
        build->version_code = sole_literal(in);
    else if (us_streq(key, "versionName"))
        build->version_name = sole_literal(in);
    else if (us_streq(key, "manifestPlaceholders") || us_streq(key, "manifestPlaceholders.put") || us_streq(key, "manifestPlaceholders.putAll") || us_streq(key, "addManifestPlaceholders"))
        add_placeholders(in);
    else if (us_starts_with(key, "manifestPlaceholders.") && sole_literal(in))
        us_map_put(&build->placeholders, strchr(key, '.') + 1, (void *)sole_literal(in));
    else if (us_streq(key, "resValue") && in->count == 4 && tokens[1].kind == TOKEN_LITERAL && tokens[2].kind == TOKEN_LITERAL && tokens[3].kind == TOKEN_LITERAL)
        us_values_define(&in->reader->resources, tokens[1].text, tokens[2].text, tokens[3].text);
}

static void end_statement(script *in)
{
    const char *key = in->count ? in->tokens[0].text : NULL;
    if (in->config_depth && in->depth == in->config_depth)
        take_default(in, key);
    else if ((in->android_depth && in->depth == in->android_depth && us_streq(key, "namespace")) || us_streq(key, "android.namespace"))
        in->reader->build.code_namespace = sole_literal(in);
    in->count = 0;
    in->brackets = 0;
}

static void open_block(script *in)
{
    const char *name = in->count == 1 ? in->tokens[0].text : NULL;
    in->depth++;
    if (us_streq(name, "android"))
        in->android_depth = in->depth;
    else if (us_streq(name, "defaultConfig") || us_streq(name, "android.defaultConfig"))
        in->config_depth = in->depth;
    in->count = 0;
    in->brackets = 0;
}

static void close_block(script *in)
{
    end_statement(in);
    if (in->android_depth == in->depth)
        in->android_depth = 0;
    if (in->config_depth == in->depth)
        in->config_depth = 0;
    in->depth--;
}

static void read_punctuation(script *in)
{
    const char character = *in->next++;
    if (character == '{')
        open_block(in);
    else if (character == '}')
        close_block(in);
    else if (character == '(' || character == '[')
        in->brackets++;
    else if (character == ')' || character == ']')
        in->brackets--;
    else if ((character == '\n' || character == ';') && in->brackets <= 0)
        end_statement(in);
    else if (strchr("+-*?", character) && *in->next != '=')
        add_token(in, TOKEN_COMPUTED, "+", 1);
}

static void read_word(script *in)
{
    const char *start = in->next;
    while (is_word_character(*in->next))
        in->next++;
    const size_t length = (size_t)(in->next - start);
    const bool is_literal = strspn(start, "0123456789") == length || (length == 4 && us_starts_with(start, "true")) || (length == 5 && us_starts_with(start, "false"));
    /* Kotlin writes a pair as `key to value`. */
    if (length != 2 || !us_starts_with(start, "to"))
        add_token(in, is_literal ? TOKEN_LITERAL : TOKEN_WORD, start, length);
}

static void scan_script(us_reader *reader, const char *text)
{
    script in = {.reader = reader, .next = text};
    while (*in.next && !reader->failure) {
        if (us_starts_with(in.next, "//")) {
            in.next += strcspn(in.next, "\n");
        } else if (us_starts_with(in.next, "/*")) {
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
}

static char *read_if_present(us_reader *reader, const char *folder, const char *name)
{
    char *path = us_path_join(folder, name);
    char *text = us_is_file(path) ? us_file_read_text(path, &reader->failure) : NULL;
    us_free(path);
    return text;
}

void us_read_gradle_script(us_reader *reader, const char *module)
{
    char *text = read_if_present(reader, module, "build.gradle");
    if (!text)
        text = read_if_present(reader, module, "build.gradle.kts");
    if (text)
        scan_script(reader, text);
    us_free(text);
}

/* The value of the first line `  key: 'value'`. Those that are read occur once in the file. */
static const char *yaml_value(us_reader *reader, const char *text, const char *key)
{
    const char *line = strstr(text, key);
    if (!line)
        return NULL;
    const char *start = line + strlen(key);
    start += strspn(start, " '\"");
    size_t length = strcspn(start, "\n");
    while (length && strchr(" '\"", start[length - 1]))
        length--;
    const char *value = copy(reader, start, length);
    return length && !us_streq(value, "null") ? value : NULL;
}

void us_read_apktool_settings(us_reader *reader, const char *folder)
{
    char *text = read_if_present(reader, folder, "apktool.yml");
    if (!text)
        return;
    us_build_settings *build = &reader->build;
    build->decoded = true;
    build->min_sdk = yaml_value(reader, text, " minSdkVersion:");
    build->target_sdk = yaml_value(reader, text, " targetSdkVersion:");
    build->version_code = yaml_value(reader, text, " versionCode:");
    build->version_name = yaml_value(reader, text, " versionName:");
    us_free(text);
}
