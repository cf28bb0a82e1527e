/* The package or the process that an argument names. */
#include "server/commands/commands.h"

#include "base/suggest.h"

us_installed *us_shell_find_package(const char *name)
{
    us_installed *installed = us_world_find(us_system.world, name);
    if (installed)
        return installed;
    us_suggestion suggestion = {.typed = name};
    US_EACH(other, us_system.world->installed)
        us_suggestion_offer(&suggestion, (*other)->package->name);
    us_shell_error("package %s is not installed%s", name, us_suggestion_hint(&suggestion));
    return NULL;
}

us_process_record *us_shell_find_process(const char *name_or_pid)
{
    int32_t pid;
    const bool numeric = us_shell_is_int(name_or_pid, &pid);
    us_suggestion suggestion = {.typed = name_or_pid};
    US_EACH(process, us_system.processes) {
        if ((*process)->thread &&
            (numeric ? (*process)->pid == pid : us_streq((*process)->name, name_or_pid)))
            return *process;
        us_suggestion_offer(&suggestion, (*process)->name);
    }
    us_shell_error("Unknown process: %s%s", name_or_pid, us_suggestion_hint(&suggestion));
    return NULL;
}
