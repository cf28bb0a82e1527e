#include "device/plugins/apps.h"

#include "device/plugins.h"
#include "device/plugins/modules.h"

typedef int (*app_entry)(struct us_app *app);

typedef struct app_code {
    const us_package *package;
    app_entry entry; /* NULL once it has run */
} app_code;

static US_VECTOR(app_code) apps;

static bool compile(const us_package *package, us_exception **error)
{
    char *label = us_format("app %s", package->name);
    const us_module *module =
        us_modules_compile(label, package->sources.items, package->sources.count, error);
    us_free(label);
    if (!module)
        return false;
    const app_entry entry = (app_entry)us_module_function(module, "us_app_init");
    /* A plugin may be kept beside the manifest that it is written for. */
    if (!entry && !us_module_function(module, "us_plugin_init"))
        return us_fail(error, US_ILLEGAL_ARGUMENT,
                       "%s: no C file of %s defines `int us_app_init(us_app *app)`",
                       package->sources.items[0], package->name);
    US_PUSH(apps, (app_code){package, entry});
    return true;
}

static size_t index_of(const us_package *package)
{
    size_t index = 0;
    while (index < apps.count && apps.items[index].package != package)
        index++;
    return index;
}

void us_app_code_link(const us_package *package, app_entry entry)
{
    US_PUSH(apps, (app_code){package, entry});
}

bool us_app_code_compile(us_package *const *packages, size_t count, us_exception **error)
{
    for (size_t i = 0; i < count; i++) {
        if (packages[i]->sources.count && index_of(packages[i]) == apps.count && !compile(packages[i], error))
            return false;
    }
    return true;
}

void us_app_code_forget(void)
{
    US_VECTOR_FREE(apps);
}

bool us_device_code_init_app(const us_package *package, void *app, us_exception **error)
{
    const size_t index = index_of(package);
    if (index == apps.count && !package->sources.count)
        return true;
    if (index == apps.count && !compile(package, error))
        return false;
    const app_entry entry = apps.items[index].entry;
    apps.items[index].entry = NULL;
    const int status = entry ? entry(app) : 0;
    us_exception *thrown = entry ? us_catch() : NULL;
    if (thrown && error && !*error)
        *error = thrown;
    else
        us_exception_free(thrown);
    if (!thrown && status == 0)
        return true;
    apps.items[index].entry = entry;
    return us_fail(error, US_RUNTIME_EXCEPTION, "us_app_init of %s returned %d", package->name, status);
}
