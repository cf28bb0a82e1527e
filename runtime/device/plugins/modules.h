/* Turns files into modules. All of them last until us_modules_release(), as calls may be under way in one. */
#ifndef US_DEVICE_PLUGINS_MODULES_H
#define US_DEVICE_PLUGINS_MODULES_H

#include <understudy/exception.h>
#include <understudy/hook_host.h>

/* `label` names the code in a fault report: "plugin spy". */
us_module *us_modules_compile(const char *label, const char *const *paths, size_t count,
                              us_exception **error);

/* A C file or a shared library, checked to be a plugin that this program can run. */
us_module *us_modules_build_plugin(const char *name, const char *path, us_exception **error);

/*
 * The same for a running device. `*copy` gets a new string: the path of a copy of the code, held by this
 * process, that the others give to us_modules_load_copy(). Later changes to the file do not reach it.
 */
us_module *us_modules_build_shared(const char *name, const char *path, char **copy, us_exception **error);
us_module *us_modules_load_copy(const char *name, const char *copy, us_exception **error);

void us_modules_release(void);

#endif
