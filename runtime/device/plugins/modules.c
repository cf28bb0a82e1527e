#include "device/plugins/modules.h"

#include "base/file.h"
#include "base/paths.h"
#include "base/vector.h"
#include "hooks/elf_file.h"

#include <understudy/plugin.h>

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#define LARGEST_LIBRARY (256 * US_MIB)

static US_VECTOR(us_module *) modules;
static US_VECTOR(int) copies;

/* Takes over `reason`. */
static us_module *keep(us_module *module, char *reason, us_exception **error)
{
    if (module)
        US_PUSH(modules, module);
    else
        us_fail(error, US_ILLEGAL_ARGUMENT, "%s", reason);
    us_free(reason);
    return module;
}

us_module *us_modules_compile(const char *label, const char *const *paths, size_t count, us_exception **error)
{
    us_strings texts = {0};
    for (char *text; texts.count < count && (text = us_file_read_text(paths[texts.count], error));)
        US_PUSH(texts, text);
    us_module *module = NULL;
    if (texts.count == count) {
        char *headers = us_installed_path("include"), *reason = NULL;
        module = us_module_compile(label, paths, (const char *const *)texts.items, count,
                                   (const char *const[]){headers, NULL}, &reason);
        keep(module, reason, error);
        us_free(headers);
    }
    us_strings_free(&texts);
    return module;
}

/* A pipe can be read only once, so it is taken for C. */
static int elf_type_of(const char *path)
{
    const us_elf file = us_is_file(path) ? us_elf_map(path) : (us_elf){0};
    const int type = us_elf_type(file);
    us_elf_unmap(file);
    return type;
}

static bool is_library(const char *path)
{
    return us_ends_with(path, ".so") || elf_type_of(path) != ET_NONE;
}

/* `path` is the name that the user knows `file` by. */
static us_module *open_library(const char *label, const char *file, const char *path, us_exception **error)
{
    char *reason = NULL;
    us_module *module = us_module_open(label, file, &reason);
    if (module)
        return keep(module, NULL, error);
    const char *named = strstr(reason, file), *cause = named ? named + strlen(file) : reason;
    us_fail(error, US_ILLEGAL_ARGUMENT, "%s%s%s", path, named ? "" : ": ", cause);
    us_free(reason);
    return NULL;
}

static bool check_plugin(const us_module *module, const char *path, us_exception **error)
{
    if (!us_module_function(module, "us_plugin_init"))
        return us_fail(error, US_ILLEGAL_ARGUMENT,
                       "%s: it does not define `int us_plugin_init(us_plugin *plugin)`", path);
    size_t size = 0;
    if (us_module_image(module, &size))
        return true;
    const int32_t *version = us_module_variable(module, "us_plugin_api_version");
    if (!version)
        return us_fail(error, US_ILLEGAL_ARGUMENT, "%s: it was built without <understudy/plugin.h>", path);
    return *version <= US_PLUGIN_API_VERSION ||
           us_fail(error, US_ILLEGAL_ARGUMENT,
                   "%s: it was built for version %d of the plugin API, and this Understudy has version %d",
                   path, *version, US_PLUGIN_API_VERSION);
}

static us_module *build(const char *name, const char *file, const char *path, us_exception **error)
{
    char *label = us_format("plugin %s", name);
    us_module *module = is_library(path) ? open_library(label, file, path, error)
                                         : us_modules_compile(label, &path, 1, error);
    us_free(label);
    return module && check_plugin(module, path, error) ? module : NULL;
}

us_module *us_modules_build_plugin(const char *name, const char *path, us_exception **error)
{
    return build(name, path, path, error);
}

/* Each copy has a path of its own, so dlopen never answers with an older build. */
static char *hold_copy(const char *name, const void *bytes, size_t size, us_exception **error)
{
    const int file = memfd_create("plugin", MFD_CLOEXEC);
    if (file >= 0)
        US_PUSH(copies, file);
    if (file >= 0 && write(file, bytes, size) == (ssize_t)size)
        return us_format("/proc/%d/fd/%d", getpid(), file);
    us_fail(error, US_IO_EXCEPTION, "%s: cannot keep a copy of the code: %s", name, strerror(errno));
    return NULL;
}

us_module *us_modules_build_shared(const char *name, const char *path, char **copy, us_exception **error)
{
    if (is_library(path)) {
        us_text content = {0};
        *copy = us_file_read(path, LARGEST_LIBRARY, &content, error)
                    ? hold_copy(name, us_text_string(&content), content.length, error)
                    : NULL;
        us_text_free(&content);
        return *copy ? build(name, *copy, path, error) : NULL;
    }
    us_module *module = build(name, path, path, error);
    size_t size = 0;
    const void *image = module ? us_module_image(module, &size) : NULL;
    *copy = image ? hold_copy(name, image, size, error) : NULL;
    return *copy ? module : NULL;
}

us_module *us_modules_load_copy(const char *name, const char *copy, us_exception **error)
{
    char *label = us_format("plugin %s", name), *reason = NULL;
    us_text image = {0};
    us_module *module = NULL;
    if (elf_type_of(copy) == ET_DYN) {
        module = us_module_open(label, copy, &reason);
        keep(module, reason, error);
    } else if (us_file_read(copy, LARGEST_LIBRARY, &image, error)) {
        module = us_module_load(label, image.bytes, image.length, &reason);
        keep(module, reason, error);
    }
    us_text_free(&image);
    us_free(label);
    return module;
}

void us_modules_release(void)
{
    US_EACH(module, modules)
        us_module_free(*module);
    US_EACH(copy, copies)
        close(*copy);
    US_VECTOR_FREE(modules);
    US_VECTOR_FREE(copies);
}
