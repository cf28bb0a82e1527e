#include "shell/service.h"

#include "interfaces/package_store.h"
#include "os/binder/parcel.h"
#include "shell/output.h"

#include <understudy/binder.h>

void us_shell_ask_system(us_driver *driver, const char *const *words, bool with_package)
{
    us_parcel *data = us_parcel_new();
    int32_t count = 0;
    while (words[count])
        count++;
    us_parcel_write_int(data, count);
    for (int32_t i = 0; i < count; i++)
        us_parcel_write_string(data, words[i]);
    us_parcel_write_int(data, with_package);

    us_address shell;
    us_exception *error = NULL;
    if (!us_driver_find_service(driver, "shell", &shell))
        us_shell_error("system_server has not started its shell");
    else if (!us_driver_call(driver, shell, US_CODE_SHELL_COMMAND, data, &error))
        us_shell_error_from(error);
    us_parcel_free(data);
}

static void (*shell_handler)(const char *const *words, const us_package *package);

/* The words, then whether the newest package of the store comes with them. Only the driver sends this code.
 */
static bool run_shell_command(us_binder *self, int32_t code, us_parcel *data, us_parcel *reply)
{
    (void)self;
    (void)reply;
    if (code != US_CODE_SHELL_COMMAND)
        return false;
    const size_t count = us_parcel_read_count(data);
    const char **words = us_alloc((count + 1) * sizeof *words);
    for (size_t i = 0; i < count; i++)
        words[i] = us_parcel_read_string(data);
    const us_package *package =
        us_parcel_read_int(data) ? us_package_store_get(us_package_store_count() - 1) : NULL;
    if (!us_thrown())
        shell_handler(words, package);
    us_free((void *)words);
    return true;
}

void us_shell_serve(void (*handler)(const char *const *words, const us_package *package))
{
    shell_handler = handler;
    us_service_manager_table.addService("shell", us_binder_new("shell", run_shell_command, NULL));
}
