/* Changes to the installed packages, with what they mean for running apps. Each settles the system. */
#ifndef US_SERVER_PACKAGES_PACKAGES_H
#define US_SERVER_PACKAGES_PACKAGES_H

#include "server/system.h"

/* `flags` are US_INSTALL_*. A refusal's class is the platform's code, as from us_world_install(). */
bool us_packages_install(const us_package *package, uint32_t flags, us_exception **error);
bool us_packages_uninstall(const char *name);

/* With a NULL class it sets the package's state. Throws what the platform does. */
bool us_packages_set_enabled(const char *package, const char *class_name, us_enabled_state state, bool kill);

#endif
