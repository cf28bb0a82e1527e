/* The C files of packages. */
#ifndef US_DEVICE_PLUGINS_APPS_H
#define US_DEVICE_PLUGINS_APPS_H

#include "package/model.h"

#include <understudy/exception.h>

bool us_app_code_compile(us_package *const *packages, size_t count, us_exception **error);
void us_app_code_forget(void);

#endif
