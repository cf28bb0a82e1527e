/* Writes a plugin or an app that runs as it is, from the files in samples/templates. */
#include "cli/command.h"

#include "base/file.h"
#include "base/paths.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const us_option options[] = {{0}};

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool is_plain_name(const char *name)
{
    bool plain = isalnum((unsigned char)name[0]);
    for (; plain && *name; name++)
        plain = isalnum((unsigned char)*name) || strchr("._-", *name);
    return plain;
}

static bool is_package_name(const char *name)
{
    for (const char *part = name; part; part = strchr(part, '.') ? strchr(part, '.') + 1 : NULL) {
        if (!isalpha((unsigned char)*part))
            return false;
    }
    return true;
}

/* Never replaces a file, and leaves none behind after a failure. */
static bool create_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "wx");
    bool written = file && fputs(text, file) >= 0;
    if (file && fclose(file) != 0)
        written = false;
    if (!written)
        us_cli_error("%s: %s", path, strerror(errno));
    if (file && !written)
        unlink(path);
    return written;
}

/* With `value` in place of the template's `marker`, if that is not NULL. */
static bool write_template(const char *name, const char *path, const char *marker, const char *value)
{
    char *relative = us_format("share/understudy/samples/templates/%s", name),
         *source = us_installed_path(relative);
    us_exception *error = NULL;
    char *template = us_file_read_text(source, &error);
    const char *place = template && marker ? strstr(template, marker) : NULL;
    char *text = place
                     ? us_format("%.*s%s%s", (int)(place - template), template, value, place + strlen(marker))
                     : us_strdup(template);
    if (!text)
        us_cli_refuse(error);
    const bool written = text && create_file(path, text);
    us_free(text);
    us_free(template);
    us_free(source);
    us_free(relative);
    return written;
}

static void print_next_step(const char *path, const char *before, const char *after)
{
    us_text quoted = {0};
    us_text_add_shell_word(&quoted, path);
    printf("Wrote %s. To run it:\n  understudy run %s%s%s\n", quoted.bytes, before, quoted.bytes, after);
    us_text_free(&quoted);
}

static int new_plugin(const char *operand)
{
    char *stem = us_strndup(operand, strlen(operand) - (us_ends_with(operand, ".c") ? 2 : 0));
    char *path = us_format("%s.c", stem), *host = us_installed_path("share/understudy/samples/host");
    const bool written = write_template("plugin.c", path, "NAME", last_part(stem));
    us_text rest = {0};
    us_text_add(&rest, " --install ");
    us_text_add_shell_word(&rest, host);
    us_text_add(&rest, " -c 'tap com.example.host'");
    if (written)
        print_next_step(path, "--plugin ", rest.bytes);
    us_text_free(&rest);
    us_free(host);
    us_free(path);
    us_free(stem);
    return written ? US_EXIT_OK : US_EXIT_USAGE;
}

static bool write_app(const char *folder, const char *package)
{
    if (mkdir(folder, 0777) != 0) {
        us_cli_error("%s: %s", folder, strerror(errno));
        return false;
    }
    char *manifest = us_path_join(folder, "AndroidManifest.xml"), *code = us_path_join(folder, "app.c");
    const bool written = write_template("app/AndroidManifest.xml", manifest, "com.example.NAME", package) &&
                         write_template("app/app.c", code, NULL, NULL);
    if (!written) {
        unlink(manifest);
        rmdir(folder);
    }
    us_free(manifest);
    us_free(code);
    return written;
}

static int new_app(const char *folder)
{
    const char *name = last_part(folder);
    char *package = us_format("%s%s", strchr(name, '.') ? "" : "com.example.", name);
    for (char *dash = package; (dash = strchr(dash, '-'));)
        *dash = '_';
    int status = US_EXIT_USAGE;
    if (!is_package_name(package)) {
        us_cli_error("new: '%s' is not a package name: each part starts with a letter", package);
    } else if (write_app(folder, package)) {
        char *rest = us_format(" -c 'tap %s'", package);
        print_next_step(folder, "--install ", rest);
        us_free(rest);
        status = US_EXIT_OK;
    }
    us_free(package);
    return status;
}

static int new_main(us_arguments *arguments)
{
    const char *operands[2] = {NULL, NULL};
    size_t count = 0;
    for (; us_arguments_next(arguments); count++)
        operands[count % 2] = arguments->value;
    const bool is_plugin = us_streq(operands[0], "plugin");
    if (count != 2 || (!is_plugin && !us_streq(operands[0], "app")))
        us_arguments_fail(arguments, "say `plugin NAME` or `app NAME`");
    else if (!is_plain_name(last_part(operands[1])))
        us_arguments_fail(arguments, "'%s': a name has only letters, digits, '.', '_' and '-'", operands[1]);
    if (arguments->failed)
        return US_EXIT_USAGE;
    return is_plugin ? new_plugin(operands[1]) : new_app(operands[1]);
}

const us_command us_new_command = {
    .name = "new",
    .usage = "plugin|app NAME",
    .summary = "write a plugin or an app to start from",
    .example = "understudy new plugin spy",
    .options = options,
    .run = new_main,
};
