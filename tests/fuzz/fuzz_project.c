/* A project folder. Form feeds part the input into its files. */
#include "target.h"

#include "base/file.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const names[] = {"AndroidManifest.xml",
                                    "res/values/values.xml",
                                    "build.gradle",
                                    "apktool.yml",
                                    "gradle.properties",
                                    "gradle/libs.versions.toml",
                                    "settings.gradle",
                                    "gradle",
                                    "res/values",
                                    "res",
                                    ""};
enum { FILES = 7, PATHS = sizeof names / sizeof *names };

static char folder[] = "/tmp/understudy-fuzz-XXXXXX";
static char *paths[PATHS];

static void remove_folder(void)
{
    for (size_t i = 0; i < PATHS; i++)
        remove(paths[i]);
}

static void make_folder(void)
{
    REQUIRE(mkdtemp(folder) && atexit(remove_folder) == 0);
    for (size_t i = PATHS; i-- > 0;) {
        paths[i] = us_path_join(folder, names[i]);
        REQUIRE(i < FILES || us_is_folder(paths[i]) || mkdir(paths[i], 0700) == 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!paths[0])
        make_folder();
    us_strings contents = split_input(data, size, '\f');
    for (size_t i = 0; i < FILES; i++) {
        unlink(paths[i]);
        const bool exists = i < contents.count && *contents.items[i];
        FILE *file = exists ? fopen(paths[i], "w") : NULL;
        REQUIRE(!exists || (file && fputs(contents.items[i], file) >= 0 && fclose(file) == 0));
    }
    us_strings_free(&contents);
    us_exception *error = NULL;
    us_package *package = us_package_load(folder, profile_for(size), NULL, &error);
    check_load(package, error, folder);
    return 0;
}
