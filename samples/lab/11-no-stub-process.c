#include "lab.h"

static const char *const stubs[] = {STUB("Remote0"), STUB("Remote1")};
static const char *tenants[US_COUNT(stubs)]; /* the guest's process that each stub's process stands for */
static const us_package *host;

static const char *process_of(const char *stub)
{
    return us_component_process(us_package_find(host, US_ACTIVITY, stub));
}

static const char *pick(const char *target)
{
    const char *wanted = us_component_process(guest_activity(target));
    for (size_t i = 0; i < US_COUNT(stubs); i++) {
        const bool is_new_process = i == 0 || !us_streq(process_of(stubs[i]), process_of(stubs[i - 1]));
        if (us_streq(tenants[i], wanted) || (!tenants[i] && is_new_process)) {
            tenants[i] = wanted;
            return stubs[i];
        }
    }
    us_exception *failure = us_exception_new("android.os.RemoteException", NULL, "No stub process is free");
    us_log_exception('E', "Lab", NULL, failure);
    us_exception_free(failure);
    return NULL;
}

static void install(us_application *application)
{
    host = us_app_package(host_classes(application));
    load_guest(NULL);
    wrap_instrumentation(pick);
}
