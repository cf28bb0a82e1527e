#include "server/processes/isolated.h"

#include "os/zygote/zygote.h"

enum { ISOLATED_UID_COUNT = 1000 };

static char *webview_package;

bool us_process_is_isolated(const us_process_record *process)
{
    return process->uid >= US_UID_FIRST_ISOLATED;
}

static bool is_taken(int32_t uid)
{
    US_EACH(process, us_system.processes) {
        if ((*process)->uid == uid)
            return true;
    }
    return false;
}

static us_process_record *new_process(const char *name, const us_package *package)
{
    static int32_t next;
    for (int32_t tries = 0; tries < ISOLATED_UID_COUNT; tries++) {
        const int32_t uid = US_UID_FIRST_ISOLATED + next;
        next = (next + 1) % ISOLATED_UID_COUNT;
        if (!is_taken(uid))
            return us_process_new(name, package, uid);
    }
    return NULL;
}

char *us_isolated_process_name(const us_component *service, const char *name)
{
    return us_system.profile->names_isolated_process_by_service ? us_format("%s:%s", service->process, name)
                                                                : us_strdup(service->process);
}

us_process_record *us_isolated_start(const us_component *service, const char *name)
{
    char *process_name = us_isolated_process_name(service, name);
    us_process_record *process = new_process(process_name, service->package);
    us_free(process_name);
    if (!process)
        return NULL;
    if (service->use_app_zygote && us_system.profile->has_app_zygote)
        process->zygote = US_ZYGOTE_APP;
    else if (us_system.profile->has_webview_zygote && us_streq(webview_package, service->package->name))
        process->zygote = US_ZYGOTE_WEBVIEW;
    return us_process_start(process, "service", service) ? process : NULL;
}

/* A change of provider has a process without an application prepare the library's shared pages. */
void us_webview_choose(const us_package *package)
{
    us_set_string(&webview_package, package->name);
    const us_installed *platform = us_world_find(us_system.world, "android");
    us_process_record *loader = us_system.profile->has_isolated_entry_point && platform
                                    ? new_process("WebViewLoader-" US_ABI, platform->package)
                                    : NULL;
    if (!loader)
        return;
    loader->entry_point = "android.webkit.WebViewLibraryLoader$RelroFileCreator";
    loader->entry_argument = package->name;
    us_process_start(loader, "isolated entry point", NULL);
}
