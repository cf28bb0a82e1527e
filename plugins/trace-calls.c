/*
 * Logs each call with its arguments and its result.
 *
 *     glob=GLOB[,GLOB...]  the hook points to trace (default: all, unless a function is given)
 *     function=PROTOTYPE   a C function to trace with an inline hook: "int unlink(const char *path)"
 */
#include <understudy/plugin.h>

#define TAG "trace-calls"

/* Threads take turns, so one count serves them all. */
static size_t depth;

static void before(us_call *call, void *data)
{
    (void)data;
    char *arguments = us_call_arguments_text(call);
    us_log(TAG, "%*s-> %s(%s)", (int)(2 * depth), "", us_call_name(call), arguments);
    us_free(arguments);
    *us_call_state(call) = (void *)depth++;
}

static void after(us_call *call, void *data)
{
    (void)data;
    depth = (size_t)*us_call_state(call);
    char *result = us_thrown() ? us_strdup(us_exception_text(us_thrown())) : us_call_result_text(call);
    const char *joint = us_thrown() ? " threw " : result ? " = " : "";
    us_log(TAG, "%*s<- %s%s%s", (int)(2 * depth), "", us_call_name(call), joint, result ? result : "");
    us_free(result);
}

int us_plugin_init(us_plugin *plugin)
{
    const char *prototype = us_plugin_argument(plugin, "function", NULL);
    const char *globs = us_plugin_argument(plugin, "glob", prototype ? "" : "*");
    us_plugin_set_priority(plugin, 1000); /* outside other plugins, to show calls as they were made */
    if (prototype)
        us_intercept_function(plugin, NULL, prototype, before, after, NULL);
    while (*globs) {
        size_t length = 0;
        while (globs[length] && globs[length] != ',')
            length++;
        char *glob = us_strndup(globs, length);
        us_intercept(plugin, glob, before, after, NULL);
        us_free(glob);
        globs += length + (globs[length] == ',');
    }
    return 0;
}
