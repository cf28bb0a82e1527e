/* Services, receivers and providers, which all four frameworks run in one way. */
#ifndef FRAMEWORK_COMPONENTS_H
#define FRAMEWORK_COMPONENTS_H

#include "providers.h"
#include "receivers.h"
#include "services.h"

static void components_install(void)
{
    services_install();
    receivers_install();
    providers_install();
}

/* It takes the names of both a context's methods and the activity manager's. */
static us_intent *component_disguise(const char *method, const us_intent *intent)
{
    if (us_starts_with(method, "broadcastIntent") || us_starts_with(method, "send"))
        return broadcast_disguise(intent);
    if (us_starts_with(method, "bind") || us_streq(method, "startService") ||
        us_streq(method, "startForegroundService"))
        return service_disguise(intent, false);
    if (us_streq(method, "stopService") || us_streq(method, "peekService"))
        return service_disguise(intent, true);
    return us_intent_copy(intent);
}

/* Proceeds with any call of a context or of the activity manager, with a stub in place of a guest. */
static void component_call_disguised(us_call *call, void (*proceed)(us_call *call))
{
    const us_intent **intent = us_call_argument_named(call, "intent");
    if (!intent || !*intent || !guest_named_by(*intent)) {
        proceed(call);
        return;
    }
    us_intent *disguised = component_disguise(us_call_method(call), *intent);
    *intent = disguised;
    envelope_drop_type(call, disguised);
    if (!us_thrown())
        proceed(call);
    us_intent_free(disguised);
    if (us_streq(us_signature_result_type(us_call_signature(call)), "us_component_name *")) {
        us_component_name *started = US_RESULT(call, us_component_name *);
        US_RESULT(call, us_component_name *) = service_real_name(started);
        us_free(started);
    }
}

#endif
