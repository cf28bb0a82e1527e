/*
 * A guest's manifest receivers. Their filters are registered when the host's main process starts, and an
 * explicit broadcast goes to the stub receiver of the right process.
 */
#ifndef FRAMEWORK_RECEIVERS_H
#define FRAMEWORK_RECEIVERS_H

#include "envelope.h"

#define EXTRA_ADDRESSEE "understudy.stub.PACKAGE"

/* As for an installed one, each delivery gets an instance of its own. */
static void receiver_deliver(us_receiver *relay, const us_component *target, const us_intent *intent)
{
    const guest *owner = guest_load(us_component_package(target));
    us_receiver *receiver =
        owner ? guest_instantiate(owner, us_component_class(target), "android.content.BroadcastReceiver")
              : NULL;
    if (!receiver)
        return;
    us_receiver_set_result(receiver, us_receiver_result(relay));
    US_LIFECYCLE_CALL(receiver, onReceive, receiver, us_context_of(owner->application), intent);
    us_receiver_set_result(relay, us_receiver_result(receiver)); /* NULL if it has gone async */
    us_release(receiver);
}

static void receive_explicit(us_receiver *self, us_context *context, const us_intent *envelope)
{
    (void)context;
    const us_component *target = envelope_target(US_RECEIVER, envelope);
    if (!target)
        return;
    us_intent *intent = envelope_open(envelope);
    receiver_deliver(self, target, intent);
    us_intent_free(intent);
}

/* A new intent, for one that names a guest. */
static us_intent *broadcast_disguise(const us_intent *intent)
{
    if (!us_intent_component(intent)) {
        /* No envelope: the system must match it, also against the filters that the guest's code registers. */
        us_intent *for_host = us_intent_copy(intent);
        us_intent_put_string(for_host, EXTRA_ADDRESSEE, us_intent_package(intent));
        us_intent_set_package(for_host, host.name);
        return for_host;
    }
    const us_component *target = guest_resolve(US_RECEIVER, intent);
    const us_component *stub = target ? next_stub_for(target, NULL) : NULL;
    if (target && !stub)
        us_log_at('E', TAG, "Out of stubs for %s: %s declares no stub receiver in its process",
                  us_component_class(target), host.name);
    return stub ? envelope_seal(stub, target, intent)
                : us_intent_new_explicit(host.name, "no.such.GuestReceiver");
}

/* Before any registered receiver sees a broadcast that was addressed to a guest. */
static void restore_addressee(us_call *call, void *data)
{
    (void)data;
    us_intent *intent = us_get_field(US_ARGUMENT(call, us_pending_result *, 1), "intent");
    const char *addressee = us_intent_get_string(intent, EXTRA_ADDRESSEE);
    if (addressee) {
        us_intent_set_package(intent, addressee);
        us_intent_remove_extra(intent, EXTRA_ADDRESSEE);
    }
}

/* A registered filter hears more than one in a manifest. */
static bool would_reach(const us_component *target, const us_intent *sent, const us_pending_result *delivery)
{
    const us_package *addressee = guest_named_by(sent);
    return (!addressee || addressee == us_component_package(target)) &&
           !(us_intent_flags(sent) & US_FLAG_RECEIVER_REGISTERED_ONLY) &&
           !us_result_is_initial_sticky(delivery);
}

static void receive_matching(us_receiver *self, us_context *context, const us_intent *sent)
{
    const us_component *target = us_receiver_data(self);
    if (!would_reach(target, sent, us_receiver_result(self)))
        return;
    const us_component_name name = name_of(target);
    us_intent *intent = us_intent_copy(sent);
    us_intent_set_component(intent, &name);
    if (us_intent_package(intent))
        us_intent_set_package(intent, name.package);
    /* An ordered broadcast cannot be sent on: the second would queue behind it, and its result be lost. */
    if (belongs_here(target) || us_result_is_ordered(us_receiver_result(self)))
        receiver_deliver(self, target, intent);
    else
        US_CALL(context, sendBroadcast, context, intent, NULL);
    us_intent_free(intent);
}

/* Not the Application, whose context changes its owner once attachBaseContext is over. */
static us_context *relay_context;

static void unregister_relay(void *relay)
{
    US_CALL(context, unregisterReceiver, relay_context, relay);
}

static void receiver_register(const us_component *target)
{
    if (!us_component_enabled(target) || !us_component_filter(target, 0))
        return;
    us_receiver *relay = us_receiver_new(receive_matching, (void *)target);
    const int32_t flags = us_component_exported(target) ? US_RECEIVER_EXPORTED : US_RECEIVER_NOT_EXPORTED;
    for (size_t i = 0; us_component_filter(target, i); i++)
        us_intent_free(US_CALL(context, registerReceiver, relay_context, relay,
                               us_component_filter(target, i), us_component_permission(target), NULL,
                               us_api_level() >= 33 ? flags : 0));
    us_plugin_defer(host.plugin, unregister_relay, relay);
    us_release(relay);
}

static void receivers_install(void)
{
    static const us_receiver_methods methods = {.onReceive = receive_explicit};
    US_DEFINE_CLASS(host_classes(), ".stub.*", receiver, &methods);
    us_intercept(host.plugin, "ReceiverDispatcher.run", restore_addressee, NULL, NULL);
    relay_context = us_context_new(host.loaded_apk);
    for (size_t i = 0; us_streq(us_process_name(), host.name) && us_guest_at(i); i++) {
        for (const us_component *each = NULL; (each = us_package_next(us_guest_at(i), US_RECEIVER, each));)
            receiver_register(each);
    }
}

#endif
