/* The C files of packages. */
#ifndef US_DEVICE_PLUGINS_APPS_H
#define US_DEVICE_PLUGINS_APPS_H

#include "package/model.h"

#include <understudy/exception.h>

struct us_app;

bool us_app_code_compile(us_package *const *packages, size_t count, us_exception **error);
/* The package's C files are then not compiled. */
void us_app_code_link(const us_package *package, int (*entry)(struct us_app *app));

void us_app_code_forget(void);

#endif
