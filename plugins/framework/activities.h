/* What all four frameworks do with an activity: disguise its start, and keep its stub while it lives. */
#ifndef FRAMEWORK_ACTIVITIES_H
#define FRAMEWORK_ACTIVITIES_H

#include "envelope.h"
#include "pool.h"

#define EXTRA_TICKET "understudy.stub.TICKET"

/* An implicit intent with a content: URI is matched by the type that its provider gives. */
static const us_component *resolve_with_type(const us_intent *intent, const char *known_type)
{
    us_intent *typed = us_intent_copy(intent);
    char *type = known_type || us_intent_component(intent) ? us_strdup(known_type)
                                                           : us_context_resolve_type(host.context, intent);
    us_intent_set_data_and_type(typed, us_intent_data_string(intent), type);
    const us_component *target = guest_resolve(US_ACTIVITY, typed);
    us_free(type);
    us_intent_free(typed);
    return target;
}

/* A new intent to give to the system: an envelope if `intent` is for a guest, else a copy. NULL if it throws.
 */
static us_intent *activity_disguise(const us_intent *intent, const char *type_or_null)
{
    const us_component *target = resolve_with_type(intent, type_or_null);
    if (!target && guest_named_by(intent)) {
        /* What the system would answer, without showing it the name. */
        us_instrumentation_table.checkStartActivityResult(us_start_code(US_START_CLASS_NOT_FOUND), intent);
        return NULL;
    }
    if (!target)
        return us_intent_copy(intent);
    int64_t ticket = 0;
    const us_component *stub = pool_take(target, &ticket);
    if (!stub)
        return NULL;
    us_log(TAG, "%s goes out as %s", us_component_class(target), us_component_class(stub));
    us_intent *envelope = envelope_seal(stub, target, intent);
    us_intent_put_long(envelope, EXTRA_TICKET, ticket);
    return envelope;
}

/* The same for a list that ends with NULL. The result is for intents_free(), also if it throws. */
static us_intent **activities_disguise(const us_intent *const *intents, const char *type_or_null)
{
    size_t count = 0;
    while (intents[count])
        count++;
    us_intent **disguised = us_alloc((count + 1) * sizeof *disguised);
    for (size_t i = 0; i < count && !us_thrown(); i++)
        disguised[i] = activity_disguise(intents[i], type_or_null);
    return disguised;
}

static void intents_free(us_intent **intents)
{
    for (us_intent **each = intents; each && *each; each++)
        us_intent_free(*each);
    us_free(intents);
}

/* Proceeds with a call that starts one activity or several, with each of its intents disguised. */
static void activity_start_disguised(us_call *call, void (*proceed)(us_call *call))
{
    us_intent **one = us_call_argument_named(call, "intent");
    us_intent ***several = us_call_argument_named(call, "intents");
    const char **type = us_call_argument_named(call, "resolved_type_or_null");
    const us_intent *const only[] = {one ? *one : NULL, NULL};
    us_intent **disguised =
        activities_disguise(one ? only : (const us_intent *const *)*several, type ? *type : NULL);
    if (one)
        *one = disguised[0];
    else
        *several = disguised;
    envelope_drop_type(call, disguised[0]);
    if (!us_thrown())
        proceed(call);
    intents_free(disguised);
}

/* Tenants: the activities that the system holds under a stub's name. One outlives a rotation. */

typedef struct tenant {
    us_binder *token;
    const us_component *stub, *target;
    int64_t ticket;
    struct tenant *next;
} tenant;

static tenant *tenants;

static tenant **tenant_place(const us_binder *token)
{
    tenant **place = &tenants;
    while (*place && (*place)->token != token)
        place = &(*place)->next;
    return place;
}

/* Notes that the launch with this token is a guest's. */
static void tenant_expect(us_binder *token, const us_intent *envelope)
{
    tenant **place = tenant_place(token);
    if (*place)
        return;
    *place = US_NEW(tenant);
    **place = (tenant){
        .token = us_binder_ref(token),
        .stub = us_package_find(host.package, US_ACTIVITY, us_intent_component(envelope)->class_name),
        .target = envelope_target(US_ACTIVITY, envelope),
        .ticket = us_intent_get_long(envelope, EXTRA_TICKET, 0),
    };
}

static const us_activity_methods tenant_methods;

static void tenant_on_new_intent(us_activity *self, us_intent *intent)
{
    if (envelope_target(US_ACTIVITY, intent)) {
        const tenant *known = us_override_data(self, &tenant_methods);
        pool_arrived(known->stub, 0, -1);
        us_intent *letter = envelope_open(intent);
        us_intent_assign(intent, letter);
        us_intent_free(letter);
    }
    US_SUPER(&tenant_methods, activity, onNewIntent, self, intent);
}

static void tenant_on_destroy(us_activity *self)
{
    US_SUPER(&tenant_methods, activity, onDestroy, self);
    tenant *known = us_override_data(self, &tenant_methods);
    if (!us_activity_is_finishing(self)) {
        pool_recall(known->stub, known->target);
        return;
    }
    pool_release(known->stub, known->ticket);
    *tenant_place(known->token) = known->next;
    us_binder_unref(known->token);
    us_free(known);
}

static const us_activity_methods tenant_methods = {.onNewIntent = tenant_on_new_intent,
                                                   .onDestroy = tenant_on_destroy};

/* For an activity that is attached and not yet created. It does nothing unless a tenant was expected. */
static void tenant_move_in(us_activity *activity)
{
    tenant *known = *tenant_place(us_activity_token(activity));
    if (!known)
        return;
    pool_arrived(known->stub, known->ticket, us_activity_task_id(activity));
    US_OVERRIDE(NULL, activity, activity, &tenant_methods, known);
}

/* Calls `attach` with the guest's context, Application, intent and info in place of the stub's. */
static void activity_attach_as_guest(__typeof__(us_activity_table.attach) attach, us_activity *activity,
                                     us_context *base, us_instrumentation *instrumentation, us_binder *token,
                                     const us_intent *envelope)
{
    const us_component *target = envelope_target(US_ACTIVITY, envelope);
    guest *owner = guest_load(us_component_package(target));
    us_context *context = guest_context_new(owner, base);
    us_intent *intent = envelope_open(envelope);
    attach(activity, context, instrumentation, token, owner->application, intent, target, NULL);
    us_intent_free(intent);
    us_release(context);
}

/* Loads the guest, if need be, and then the activity's class. NULL with an exception. */
static const us_class *activity_class(const char *stub, const us_component *target)
{
    us_log(TAG, "%s comes back as %s", stub, us_component_class(target));
    const guest *owner = guest_load(us_component_package(target));
    return owner ? US_CALL(class_loader, loadClass, owner->loader, us_component_class(real_activity(target)))
                 : NULL;
}

#endif
