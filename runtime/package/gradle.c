/* What a Gradle module's scripts say of its manifest: literals, and constants that stand for literals. */
#include "package/loader.h"

#include "package/bounds.h"
#include "package/gradle_scan.h"

enum { DEEPEST_MODULE = 6, CONSTANT_COST = 64 };

typedef struct project {
    us_reader *reader;
    const char *folder; /* of the script that is being read */
    bool in_root;       /* the root's script gives constants alone */
    size_t script_count;
    us_map constants; /* a name to its text, or to `varying` */
    bool computes_id;
} project;

static const char varying[] = "";

/* A new string, or NULL if there is no such file. Gradle takes comments in any encoding, so this does too. */
static char *read_if_present(us_reader *reader, const char *path)
{
    us_text content = {0};
    if (reader->failure || !us_is_file(path) ||
        !us_file_read(path, US_MAX_BUILD_FILE, &content, &reader->failure))
        return NULL;
    char *text = us_text_decode(us_text_string(&content), content.length, path, NULL);
    for (size_t i = 0; !text && i < content.length; i++) {
        if (content.bytes[i] & 0x80)
            content.bytes[i] = US_GRADLE_UNREADABLE;
    }
    if (!text)
        text = us_text_decode(us_text_string(&content), content.length, path, &reader->failure);
    us_text_free(&content);
    return text;
}

/* "rootProject.ext.level" and "project.properties.level.toInteger" are both "level". */
static const char *constant_name(us_reader *reader, const char *word)
{
    static const char *const owners[] = {"rootProject.", "project.", "ext.", "properties."};
    static const char *const calls[] = {".toInteger", ".toInt", ".get"};
    for (size_t i = 0; i < US_COUNT(owners); i++)
        word += us_starts_with(word, owners[i]) ? strlen(owners[i]) : 0;
    for (size_t i = 0; i < US_COUNT(calls); i++) {
        if (us_ends_with(word, calls[i]))
            return us_reader_scratch(reader, word, strlen(word) - strlen(calls[i]));
    }
    return word;
}

/* NULL if only running the script would tell. */
static const char *value_at(project *in, const us_gradle_statement *statement, size_t index)
{
    const us_gradle_token *token = &statement->tokens[index];
    if (index >= statement->count || token->kind == US_GRADLE_COMPUTED ||
        (index + 1 < statement->count && us_streq(token[1].text, "+")))
        return NULL;
    if (token->kind == US_GRADLE_LITERAL)
        return token->text;
    const char *value = us_map_get(&in->constants, constant_name(in->reader, token->text));
    return value == varying ? NULL : value;
}

static const char *last_value(project *in, const us_gradle_statement *statement, size_t index)
{
    return statement->count == index + 1 ? value_at(in, statement, index) : NULL;
}

/* A name that gets two values, or one that is computed, has none. */
static void define(project *in, const char *name, const char *value)
{
    const char *earlier = us_map_get(&in->constants, name);
    const bool is_known = value && (!earlier || (earlier != varying && us_streq(earlier, value)));
    if (us_reader_spend(in->reader, CONSTANT_COST + (value ? strlen(value) : 0)))
        us_map_put(&in->constants, name, (void *)(is_known ? value : varying));
}

static const char *joined(us_reader *reader, const char *prefix, const char *name)
{
    char *text = us_format("%s.%s", prefix, name);
    const char *kept =
        us_reader_scratch(reader, text, us_reader_spend(reader, strlen(text)) ? strlen(text) : 0);
    us_free(text);
    return kept;
}

static void take_constant(project *in, const us_gradle_statement *statement)
{
    const char *first = statement->tokens[0].text;
    const bool declares = statement->count > 1 && (us_streq(first, "def") || us_streq(first, "val") ||
                                                   us_streq(first, "var") || us_streq(first, "final"));
    const char *name = constant_name(in->reader, statement->tokens[declares].text);
    const bool is_extra =
        statement->block == US_GRADLE_EXT || us_starts_with(first, "ext.") || strstr(first, ".ext.");
    if (!declares && !is_extra && !us_map_get(&in->constants, name))
        return;
    define(in, name, last_value(in, statement, declares + 1));
    /* A map, as in `versions = [minSdk: 21]`. */
    for (size_t i = declares + 1; value_at(in, statement, i + 1); i += 2)
        define(in, joined(in->reader, name, statement->tokens[i].text), value_at(in, statement, i + 1));
}

static void put_placeholder(project *in, const char *key, const char *value)
{
    if (us_reader_spend(in->reader, CONSTANT_COST))
        us_map_put(&in->reader->build.placeholders, key, (void *)value);
}

/* After a value that is computed, keys and values can no longer be told apart. */
static void take_placeholders(project *in, const us_gradle_statement *statement)
{
    for (size_t i = 1; i + 1 < statement->count; i += 2) {
        const char *value = value_at(in, statement, i + 1);
        put_placeholder(in, statement->tokens[i].text, value);
        if (!value)
            return;
    }
}

static void take_default(project *in, const us_gradle_statement *statement)
{
    us_build_settings *build = &in->reader->build;
    const char *key = statement->tokens[0].text;
    const char *value = last_value(in, statement, 1);
    if (us_streq(key, "applicationId")) {
        build->application_id = value;
        in->computes_id = !value;
    } else if (us_streq(key, "minSdk") || us_streq(key, "minSdkVersion")) {
        build->min_sdk = value;
    } else if (us_streq(key, "targetSdk") || us_streq(key, "targetSdkVersion")) {
        build->target_sdk = value;
    } else if (us_streq(key, "versionCode")) {
        build->version_code = value;
    } else if (us_streq(key, "versionName")) {
        build->version_name = value;
    } else if (us_streq(key, "manifestPlaceholders") || us_streq(key, "manifestPlaceholders.put") ||
               us_streq(key, "manifestPlaceholders.putAll") || us_streq(key, "addManifestPlaceholders")) {
        take_placeholders(in, statement);
    } else if (us_starts_with(key, "manifestPlaceholders.")) {
        put_placeholder(in, strchr(key, '.') + 1, value);
    } else if (us_streq(key, "resValue") && value_at(in, statement, 1) && value_at(in, statement, 2) &&
               last_value(in, statement, 3)) {
        const char *parts[] = {value_at(in, statement, 1), value_at(in, statement, 2),
                               value_at(in, statement, 3)};
        if (us_reader_spend(in->reader, strlen(parts[0]) + strlen(parts[1]) + strlen(parts[2])))
            us_values_define(&in->reader->resources, parts[0], parts[1], parts[2]);
    }
}

static bool read_script(project *in, const char *name);

static void take_statement(const us_gradle_statement *statement, void *data)
{
    project *in = data;
    const char *key = statement->tokens[0].text;
    const char *applied = us_streq(key, "apply") ? last_value(in, statement, 2) : NULL;
    if (us_ends_with(applied, ".gradle") || us_ends_with(applied, ".gradle.kts")) {
        read_script(in, applied);
    } else if (statement->block == US_GRADLE_DEFAULT_CONFIG) {
        if (!in->in_root)
            take_default(in, statement);
    } else if ((statement->block == US_GRADLE_ANDROID && us_streq(key, "namespace")) ||
               us_streq(key, "android.namespace")) {
        if (!in->in_root)
            in->reader->build.code_namespace = last_value(in, statement, 1);
    } else if (statement->assigns) {
        take_constant(in, statement);
    }
}

static bool read_script(project *in, const char *name)
{
    const char *path = us_reader_path(in->reader, in->folder, name);
    char *text = read_if_present(in->reader, path);
    if (text && ++in->script_count > US_MAX_BUILD_SCRIPTS)
        us_reader_fail(in->reader, NULL, "more than the limit of %d Gradle scripts", US_MAX_BUILD_SCRIPTS);
    else if (text)
        us_gradle_scan(in->reader, text, take_statement, in);
    us_free(text);
    return text;
}

static bool read_build_script(project *in, const char *folder)
{
    in->folder = folder;
    return read_script(in, "build.gradle") || read_script(in, "build.gradle.kts");
}

static char *trimmed(char *text)
{
    text += strspn(text, " \t\"");
    for (size_t length = strlen(text); length && strchr(" \t\"", text[length - 1]); length--)
        text[length - 1] = '\0';
    return text;
}

static void take_setting(project *in, char *key, const char *value, bool is_version)
{
    us_reader *reader = in->reader;
    for (char *dash; is_version && (dash = strpbrk(key, "-_"));)
        *dash = '.';
    define(in,
           is_version ? joined(reader, "libs.versions", key) : us_reader_scratch(reader, key, strlen(key)),
           strchr(value, US_GRADLE_UNREADABLE) ? NULL : us_reader_scratch(reader, value, strlen(value)));
}

/* The lines `key = value` of gradle.properties, or of the [versions] in a version catalogue. */
static void read_settings(project *in, const char *folder, const char *name)
{
    const bool is_catalogue = us_ends_with(name, ".toml");
    bool wanted = !is_catalogue;
    char *text = read_if_present(in->reader, us_reader_path(in->reader, folder, name));
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
        line[strcspn(line, is_catalogue ? "#" : "")] = '\0';
        char *key = trimmed(strsep(&line, "="));
        if (is_catalogue && *key == '[')
            wanted = us_streq(key, "[versions]");
        else if (wanted && line && *key != '#')
            take_setting(in, key, trimmed(line), is_catalogue);
    }
    us_free(text);
}

static bool has_script(us_reader *reader, const char *folder, const char *stem)
{
    return us_is_file(us_reader_path(reader, folder, joined(reader, stem, "gradle"))) ||
           us_is_file(us_reader_path(reader, folder, joined(reader, stem, "gradle.kts")));
}

static void read_root(project *in, const char *module)
{
    const char *root = module;
    for (int depth = 0; !has_script(in->reader, root, "settings"); depth++) {
        if (depth == DEEPEST_MODULE)
            return;
        root = us_reader_path(in->reader, root, "..");
    }
    read_settings(in, root, "gradle/libs.versions.toml");
    if (root == module)
        return;
    read_settings(in, root, "gradle.properties");
    in->in_root = true;
    read_build_script(in, root);
    in->in_root = false;
}

void us_read_gradle_module(us_reader *reader, const char *module)
{
    if (!has_script(reader, module, "build"))
        return;
    project in = {.reader = reader};
    read_root(&in, module);
    read_settings(&in, module, "gradle.properties");
    reader->package->is_unmerged = read_build_script(&in, module);
    if (in.computes_id && !reader->options->package_name)
        us_reader_warn(reader, NULL, NULL,
                       "the script computes its applicationId, so the namespace stands in; give it with "
                       "--package-name NAME");
    us_map_free(&in.constants);
}
