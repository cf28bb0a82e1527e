/* The one header of a plugin or an app. It includes nothing of libc. */
#ifndef UNDERSTUDY_PLUGIN_H
#define UNDERSTUDY_PLUGIN_H

#include <understudy/activity_thread.h>
#include <understudy/guest.h>
#include <understudy/log.h>
#include <understudy/resolver.h>
#include <understudy/server.h>
#include <understudy/window.h>

/* Runs in each chosen process, before bindApplication. 0 is success. */
int us_plugin_init(us_plugin *plugin);

#endif
