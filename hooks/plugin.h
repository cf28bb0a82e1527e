/* Plugins, and the record of what each has done. */
#ifndef US_HOOKS_PLUGIN_H
#define US_HOOKS_PLUGIN_H

#include "hooks/engine.h"

struct us_hook {
    us_plugin *plugin;     /* NULL for the host's own closures and proxies */
    struct us_link *links; /* one for each point that it is on */
    us_hook *earlier;      /* of the same plugin */
    bool removed;
};

struct us_plugin {
    const char *name;
    const char **arguments;
    bool *asked_for; /* for each argument */
    us_hook *last_hook;
    struct us_undo *last_undo;
    const char *error; /* of the first request that failed */
    int error_code;
    int priority;
    bool hidden, unloaded;
};

us_hook *us_hook_new(us_plugin *plugin);

/* Takes the lock and starts a hook. Fails for a plugin that cannot have one; us_request_end must still
 * follow. */
int us_request_begin(us_plugin *plugin, us_hook **hook);

/* If `status` is a failure, removes the hook and remembers why. Releases the lock and returns `status`. */
int us_request_end(us_hook *hook, int status);

#endif
