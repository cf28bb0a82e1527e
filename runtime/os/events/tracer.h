/* The source of `call` events. */
#ifndef US_OS_EVENTS_TRACER_H
#define US_OS_EVENTS_TRACER_H

#include <understudy/hook.h>
#include <understudy/looper.h>

/* Puts hidden interceptors around every hook point of this process. Call it after the fork. */
void us_tracer_install(void);

/*
 * A plugin also runs where no hook point is hooked: in an object's overridden methods, in a proxy and in a
 * Handler's callback. The rest makes those show as calls too, and does nothing while no tracer is installed.
 */

/* What to call in place of `method`, with which `plugin` (or NULL) overrides the hook point at `slot`. */
us_function us_tracer_wrap(const us_plugin *plugin, const us_function *slot, us_function method);

/* Runs a proxy's handler. */
void us_tracer_handle(const us_plugin *plugin, us_call *call, us_call_callback handler, void *data);

/* Notes that `plugin` has put `value` into a field. */
void us_tracer_note_owner(const us_plugin *plugin, const void *value);

/* Runs a Handler's callback, in the name of the plugin that set it. */
bool us_tracer_call_back(us_handler_callback *callback, us_message *message);

#endif
