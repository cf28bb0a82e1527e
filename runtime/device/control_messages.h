/* Control messages from the shell to the zygote and to every running process. */
#ifndef US_DEVICE_CONTROL_MESSAGES_H
#define US_DEVICE_CONTROL_MESSAGES_H

#include "os/binder/driver/driver.h"

/* Takes over `message`. With an `error` to fill it stops at the first failure. */
bool us_tell_everyone(us_driver *driver, us_parcel *message, us_exception **error);

#endif
