#include "base/paths.h"

#include <understudy/strings.h>

#include <libgen.h>
#include <limits.h>
#include <unistd.h>

char *us_installed_path(const char *relative)
{
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) < 0)
        return us_strdup(relative);
    char *prefix = dirname(program);
    char *headers = us_format("%s/include/understudy", prefix);
    if (access(headers, F_OK) != 0)
        prefix = dirname(prefix);
    us_free(headers);
    return us_format("%s/%s", prefix, relative);
}
