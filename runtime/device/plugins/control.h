/* The messages by which the shell changes the plugins of the zygote and of running processes. */
#ifndef US_DEVICE_PLUGINS_CONTROL_H
#define US_DEVICE_PLUGINS_CONTROL_H

#include "device/plugins/roster.h"

#include <understudy/parcel.h>

/* Each gives a new Parcel. A process that gets one twice changes nothing the second time. */
us_parcel *us_control_put_plugin(const us_roster_entry *entry);
us_parcel *us_control_remove_plugin(const char *name);

/* Each process prints a line if the plugin runs in it; system_server first prints the plugin's own. */
us_parcel *us_control_describe_plugin(const char *name);

#endif
