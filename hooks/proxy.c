/* Dynamic proxies: one handler behind a whole table. */
#include "hooks/plugin.h"
#include "hooks/point.h"

static int fill(us_function *table, const us_function *pattern, size_t count, const us_function *target,
                us_closure description)
{
    for (size_t i = 0; i < count; i++) {
        us_point *point = us_point_of_slot(&pattern[i]);
        if (!point) {
            table[i] = target ? target[i] : NULL;
            continue;
        }
        description.name = point->name;
        description.point = point;
        description.signature = us_point_signature(point);
        description.next = target ? &target[i] : NULL;
        description.slot_index = i;
        if (!description.signature)
            return US_ESIGNATURE;
        table[i] = us_closure_make(&description);
        if (!table[i])
            return US_ESYSTEM;
    }
    return description.point ? 0 : us_engine_fail(US_ENO_POINT, "the proxy's pattern has no hook points");
}

void *us_proxy_new(us_plugin *plugin, const void *pattern, size_t size, const void *target,
                   us_call_callback handler, void *data)
{
    us_function *table = us_engine_keep(size);
    us_engine_lock();
    us_hook *hook = us_hook_new(plugin);
    const int status = fill(table, pattern, size / sizeof *table, target,
                            (us_closure){.hook = hook, .handler = handler, .data = data});
    return us_request_end(hook, status) == 0 ? table : NULL;
}
