/*
 * A guest is not installed, so /data/data/GUEST does not exist. Like DroidPlugin, this moves the guest's
 * files into a folder of the host's. The inline hooks also catch libc's own calls, such as fopen's to open.
 *
 *     to=FOLDER    /data/data/GUEST/x becomes FOLDER/GUEST/x
 */
#include <understudy/guest.h>
#include <understudy/plugin.h>

#include <string.h>
#include <sys/stat.h>

enum { MOST_ARGUMENTS = 4 };

static const char *const prototypes[] = {
    "int open(const char *path, int flags, mode_t mode)",
    "int openat(int folder, const char *path, int flags, mode_t mode)",
    "void *opendir(const char *path)",
    "int access(const char *path, int mode)",
    "int stat(const char *path, struct stat *status)",
    "int lstat(const char *path, struct stat *status)",
    "int mkdir(const char *path, mode_t mode)",
    "int rmdir(const char *path)",
    "int unlink(const char *path)",
    "int rename(const char *from, const char *to)",
};

static const char *destination;

/* A new string, or NULL for a path that is not a guest's. */
static char *redirected(const char *path)
{
    static const char *const roots[] = {"/data/data/", "/data/user/0/"};
    for (size_t i = 0; i < US_COUNT(roots); i++) {
        if (!us_starts_with(path, roots[i]))
            continue;
        const char *rest = path + strlen(roots[i]);
        char *package = us_strndup(rest, strcspn(rest, "/"));
        const bool is_guest = us_guest_find(package) != NULL;
        us_free(package);
        if (is_guest)
            return us_format("%s/%s", destination, rest);
    }
    return NULL;
}

static void redirect_paths(us_call *call, void *data)
{
    (void)data;
    const us_signature *signature = us_call_signature(call);
    char **copies = *us_call_state(call) = us_alloc(MOST_ARGUMENTS * sizeof *copies);
    for (size_t i = 0; i < us_signature_count(signature); i++) {
        if (us_streq(us_signature_type(signature, i), "const char *"))
            copies[i] = redirected(US_ARGUMENT(call, const char *, i));
        if (copies[i])
            US_ARGUMENT(call, const char *, i) = copies[i];
    }
}

static void free_paths(us_call *call, void *data)
{
    (void)data;
    char **copies = *us_call_state(call);
    for (size_t i = 0; i < MOST_ARGUMENTS; i++)
        us_free(copies[i]);
    us_free(copies);
}

int us_plugin_init(us_plugin *plugin)
{
    destination = us_plugin_argument(plugin, "to", NULL);
    if (!destination)
        return us_plugin_fail(plugin, "it needs the argument to=FOLDER");
    mkdir(destination, 0700);
    for (size_t i = 0; us_guest_at(i); i++) {
        char *folder = us_format("%s/%s", destination, us_package_name(us_guest_at(i)));
        mkdir(folder, 0700);
        us_free(folder);
    }
    for (size_t i = 0; i < US_COUNT(prototypes); i++)
        us_intercept_function(plugin, NULL, prototypes[i], redirect_paths, free_paths, NULL);
    return 0;
}
