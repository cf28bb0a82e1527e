#include "hooks/inline/capstone.h"

#include "hooks/engine.h"

#include <dlfcn.h>
#include <stdio.h>

us_capstone_functions us_capstone;

#define LOOK_UP(name) us_capstone.name = (__typeof__(us_capstone.name))dlsym(library, "cs_" #name);

static bool load(void)
{
    char name[32];
    snprintf(name, sizeof name, "libcapstone.so.%d", CS_API_MAJOR);
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    if (library) {
        US_CAPSTONE_FUNCTIONS(LOOK_UP)
    }
    return library != NULL;
}

int us_capstone_open(cs_arch architecture, cs_mode mode, csh *handle)
{
    us_engine_lock();
    const bool loaded = us_capstone.open || load();
    us_engine_unlock();
    if (!loaded)
        return us_engine_fail(US_ESYSTEM, "inline hooks need Capstone: %s", dlerror());
    if (us_capstone.open(architecture, mode, handle) != CS_ERR_OK)
        return us_engine_fail(US_ESYSTEM, "Capstone was built without this processor");
    return 0;
}
