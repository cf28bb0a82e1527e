#include "cli/interactive/libedit.h"

#include <dlfcn.h>

us_libedit_functions us_libedit;

#define LOOK_UP(name) us_libedit.name = (__typeof__(us_libedit.name))dlsym(library, #name);

bool us_libedit_load(us_exception **error)
{
    /* Debian numbers the library differently from its authors. */
    void *library = dlopen("libedit.so.0", RTLD_NOW | RTLD_LOCAL);
    if (!library)
        library = dlopen("libedit.so.2", RTLD_NOW | RTLD_LOCAL);
    if (!library)
        return us_fail(error, US_IO_EXCEPTION, "the interactive shell needs libedit: %s", dlerror());
    US_LIBEDIT_FUNCTIONS(LOOK_UP)
    return true;
}
