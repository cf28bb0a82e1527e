#include "lab.h"

static const char *const stubs[] = {STUB("Task0"), STUB("Task1"), STUB("Task2")};
static size_t count = US_COUNT(stubs);

static const char *pick_in_turn(const char *target)
{
    (void)target;
    static size_t turn;
    return stubs[turn++ % count];
}

static void install(us_application *application)
{
    const us_package *host = us_app_package(host_classes(application));
    while (fixed && !us_package_find(host, US_ACTIVITY, stubs[count - 1]))
        count--;
    load_guest(NULL);
    wrap_instrumentation(pick_in_turn);
}
