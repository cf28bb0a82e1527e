/* The plugins of the device. The shell, the zygote and every process each keep a copy of this list. */
#ifndef US_DEVICE_PLUGINS_ROSTER_H
#define US_DEVICE_PLUGINS_ROSTER_H

#include "device/plugins/spec.h"

#include <understudy/hook_host.h>

typedef struct us_roster_entry {
    us_plugin_spec spec; /* its name is unique in the list */
    us_module *module;
    char *copy;         /* where a process finds code that came after the boot; NULL for the boot's */
    us_plugin *running; /* in this process, or NULL */
} us_roster_entry;

/* In order of loading; NULL past the last. A change to the list ends the life of the pointer. */
us_roster_entry *us_roster_at(size_t index);
us_roster_entry *us_roster_find(const char *name);

/* Parses `text` for a plugin to be added. A name that is taken gets a number; an exact repeat is refused. */
bool us_roster_parse_new(const char *text, us_plugin_spec *spec, us_exception **error);

/* Takes over `entry`, in place of the one with its name, and starts it if it is meant for this process. */
bool us_roster_put(us_roster_entry entry, us_exception **error);
void us_roster_remove(const char *name);

/* False in the shell and the zygote, which only keep the list. */
bool us_roster_runs_here(void);

#endif
