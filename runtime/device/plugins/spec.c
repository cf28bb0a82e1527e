#include "device/plugins/spec.h"

#include "base/file.h"
#include "base/paths.h"
#include "base/suggest.h"
#include "device/plugins.h"
#include "package/folder.h"

#include <ctype.h>
#include <sys/stat.h>
#include <unistd.h>

#define BUNDLED_FOLDER "share/understudy/plugins"

static char *name_of(const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path, *dot = strrchr(name, '.');
    return dot && dot > name ? us_strndup(name, (size_t)(dot - name)) : us_strdup(name);
}

/* A bare name is a bundled plugin before it is a file. */
static char *find_file(const char *word)
{
    if (!strchr(word, '/')) {
        char *relative = us_format(BUNDLED_FOLDER "/%s.c", word), *bundled = us_installed_path(relative);
        us_free(relative);
        if (us_is_file(bundled))
            return bundled;
        us_free(bundled);
    }
    return access(word, F_OK) == 0 ? us_strdup(word) : NULL;
}

/* A path may hold ':' and '@' itself, so the longest start of the text that names a file is the plugin. */
static char *find_longest_file(const char *text, size_t *length)
{
    for (*length = strlen(text); *length > 0; --*length) {
        if (!strchr(":@", text[*length]))
            continue;
        char *word = us_strndup(text, *length), *path = find_file(word);
        us_free(word);
        if (path)
            return path;
    }
    return NULL;
}

static bool refuse_unknown(const char *text, us_exception **error)
{
    char *word = us_strndup(text, strcspn(text, ":@")), *folder = us_installed_path(BUNDLED_FOLDER);
    us_strings files = {0};
    us_folder_list(folder, "*.c", &files, NULL);
    us_suggestion suggestion = {.typed = word};
    us_text names = {0};
    US_EACH(file, files) {
        char *name = name_of(*file);
        us_free(*file);
        *file = name;
        us_suggestion_offer(&suggestion, name);
        us_text_printf(&names, "%s%s", names.length ? ", " : "", name);
    }
    if (strchr(word, '/') || (strchr(word, '.') && !suggestion.best))
        us_fail(error, US_IO_EXCEPTION, "%s: No such file or directory", word);
    else if (suggestion.best)
        us_fail(error, US_ILLEGAL_ARGUMENT, "no plugin is named '%s'%s", word,
                us_suggestion_hint(&suggestion));
    else
        us_fail(error, US_ILLEGAL_ARGUMENT, "no plugin is named '%s'; give a file, or one of: %s", word,
                us_text_string(&names));
    us_text_free(&names);
    us_strings_free(&files);
    us_free(folder);
    us_free(word);
    return false;
}

static bool ends_argument(const char *cursor)
{
    return *cursor == '\0' || *cursor == '@' || (*cursor == ':' && isalpha((unsigned char)cursor[1]));
}

static const char *read_argument(const char *cursor, us_strings *arguments)
{
    us_text argument = {0};
    for (; !ends_argument(cursor); cursor++) {
        if (cursor[0] == '\\' && cursor[1] && strchr(":@\\", cursor[1]))
            cursor++;
        us_text_add_char(&argument, *cursor);
    }
    if (argument.length)
        US_PUSH(*arguments, us_text_take(&argument));
    return cursor;
}

bool us_plugin_spec_parse(const char *text, us_plugin_spec *spec, us_exception **error)
{
    size_t length = 0;
    *spec = (us_plugin_spec){.path = find_longest_file(text, &length)};
    if (!spec->path)
        return refuse_unknown(text, error);
    spec->name = name_of(spec->path);
    const char *rest = text + length;
    while (*rest == ':')
        rest = read_argument(rest + 1, &spec->arguments);
    if (*rest == '@')
        spec->processes = us_strdup(rest + 1);
    if (!us_streq(spec->processes, ""))
        return true;
    us_plugin_spec_free(spec);
    return us_fail(error, US_ILLEGAL_ARGUMENT, "%s: a glob of process names must follow '@'", text);
}

us_plugin_spec us_plugin_spec_copy(const us_plugin_spec *spec)
{
    us_plugin_spec copy = {us_strdup(spec->name), us_strdup(spec->path), us_strdup(spec->processes), {0}};
    US_EACH(argument, spec->arguments)
        US_PUSH(copy.arguments, us_strdup(*argument));
    return copy;
}

void us_plugin_spec_free(us_plugin_spec *spec)
{
    us_free(spec->name);
    us_free(spec->path);
    us_free(spec->processes);
    us_strings_free(&spec->arguments);
    *spec = (us_plugin_spec){0};
}

bool us_plugin_spec_same_file(const us_plugin_spec *left, const us_plugin_spec *right)
{
    struct stat one, other;
    return stat(left->path, &one) == 0 && stat(right->path, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

bool us_plugin_spec_same_settings(const us_plugin_spec *left, const us_plugin_spec *right)
{
    bool same =
        us_streq(left->processes, right->processes) && left->arguments.count == right->arguments.count;
    for (size_t i = 0; same && i < left->arguments.count; i++)
        same = us_streq(left->arguments.items[i], right->arguments.items[i]);
    return same;
}

char *us_device_plugin_path(const char *text)
{
    size_t length = 0;
    return find_longest_file(text, &length);
}
