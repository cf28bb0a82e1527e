/* `ps`. */
#include "device/commands/commands.h"

#include <understudy/binder.h>

#include <unistd.h>

static void print_user(int32_t uid)
{
    enum { FIRST_ISOLATED_UID = 90000 };
    char *user = uid >= FIRST_ISOLATED_UID         ? us_format("u0_i%d", uid - FIRST_ISOLATED_UID)
                 : uid >= US_FIRST_APPLICATION_UID ? us_format("u0_a%d", uid - US_FIRST_APPLICATION_UID)
                 : uid > US_SYSTEM_UID             ? us_format("%d", uid)
                                                   : us_strdup(uid ? "system" : "root");
    us_shell_out("%-10s", user);
    us_free(user);
}

/* All processes are listed, so a device's -A and -e change nothing. */
void us_shell_ps(us_shell_call *call, us_device *device)
{
    const char *const *arguments = call->arguments;
    for (; *arguments; arguments++) {
        if (**arguments != '-' || (*arguments)[1 + strspn(*arguments + 1, "Aef")]) {
            us_shell_error("ps: unknown argument '%s'", *arguments);
            return;
        }
    }
    us_shell_out("%-10s %7s %7s %s\n", "USER", "PID", "PPID", "NAME");
    us_shell_out("%-10s %7d %7d %s\n", "root", device->zygote, getpid(), "zygote");
    const us_process_info *process;
    for (size_t i = 0; (process = us_driver_process_at(device->driver, i)); i++) {
        print_user(process->uid);
        us_shell_out(" %7d %7d %s\n", process->pid, process->parent_pid, process->name);
    }
}
