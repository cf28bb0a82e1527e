/* What a user writes to name a plugin: P[:KEY=VALUE]...[@GLOB]. */
#ifndef US_DEVICE_PLUGINS_SPEC_H
#define US_DEVICE_PLUGINS_SPEC_H

#include "base/vector.h"

#include <understudy/exception.h>

typedef struct us_plugin_spec {
    char *name; /* the file's, without its folder and ending */
    char *path;
    char *processes; /* a glob; NULL for those of the packages given with --install */
    us_strings arguments;
} us_plugin_spec;

/* Fails if the text names no file and no bundled plugin. `spec` is then left empty. */
bool us_plugin_spec_parse(const char *text, us_plugin_spec *spec, us_exception **error);
us_plugin_spec us_plugin_spec_copy(const us_plugin_spec *spec);
void us_plugin_spec_free(us_plugin_spec *spec);

bool us_plugin_spec_same_file(const us_plugin_spec *left, const us_plugin_spec *right);
bool us_plugin_spec_same_settings(const us_plugin_spec *left, const us_plugin_spec *right);

#endif
