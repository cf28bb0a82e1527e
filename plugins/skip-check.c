/*
 * Silences Instrumentation.checkStartActivityResult. The exception goes away, and still nothing starts:
 * the refusal was made in system_server, where an app's hooks do not reach.
 */
#include <understudy/plugin.h>

static us_instrumentation_methods next;

static void check_result(int32_t result, const us_intent *intent)
{
    next.checkStartActivityResult(result, intent);
    us_exception *exception = us_catch();
    if (exception)
        us_log("skip-check", "dropped %s; the system answered %d, so nothing has started",
               us_exception_class(exception), result);
    us_exception_free(exception);
}

int us_plugin_init(us_plugin *plugin)
{
    return US_HOOK(plugin, us_instrumentation_table.checkStartActivityResult, check_result,
                   next.checkStartActivityResult);
}
