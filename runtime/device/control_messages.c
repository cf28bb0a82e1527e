#include "device/control_messages.h"

#include "base/vector.h"

#include <understudy/binder.h>

/* The oldest process after the one numbered `number` that takes calls. The list changes as they run. */
static const us_process_info *process_after(const us_driver *driver, int64_t number)
{
    const us_process_info *process;
    for (size_t i = 0; (process = us_driver_process_at(driver, i)); i++) {
        if (process->number > number && !process->passive)
            break;
    }
    return process;
}

static bool tell_process(us_driver *driver, const us_process_info *process, const us_parcel *message,
                         us_exception **error)
{
    char *name = us_strdup(process->name);
    us_exception *failure = NULL;
    const bool told =
        us_driver_call(driver, (us_address){process->number, 0}, US_CODE_CONTROL, message, &failure);
    if (!told && us_exception_is(failure, US_DEAD_OBJECT))
        us_fail(error, US_DEAD_OBJECT, "the process %s died", name);
    else if (!told)
        us_fail(error, us_exception_class(failure), "%s", us_exception_message(failure));
    us_exception_free(failure);
    us_free(name);
    return told;
}

bool us_tell_everyone(us_driver *driver, us_parcel *message, us_exception **error)
{
    us_driver_settle(driver);
    bool told = us_driver_tell_zygote(driver, message, error);
    int64_t number = US_DRIVER_PROCESS;
    for (const us_process_info *process;
         (told || !error) && us_driver_is_running(driver) && (process = process_after(driver, number));) {
        number = process->number;
        told = tell_process(driver, process, message, error);
    }
    us_parcel_free(message);
    return told;
}
