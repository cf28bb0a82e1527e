/* A context's calls to send and to register, and the ReceiverDispatcher behind each registered receiver. */
#include "app/receivers/receiver.h"

#include "os/binder/marshal.h"
#include "os/process/level.h"

typedef struct dispatcher {
    us_binder *binder; /* the IIntentReceiver */
    us_receiver *receiver;
    us_context *context;
    us_handler *handler;
    bool registered; /* or else it waits for one ordered broadcast's result */
} dispatcher;

typedef struct posted {
    us_binder *dispatcher;
    us_pending_result *delivery;
} posted;

static US_VECTOR(dispatcher) dispatchers;

static dispatcher *dispatcher_of(const us_binder *self)
{
    US_EACH(each, dispatchers) {
        if (each->binder == self)
            return each;
    }
    return NULL;
}

/* A NULL `receiver` matches any. */
static dispatcher *find_registered(const us_context *context, const us_receiver *receiver)
{
    US_EACH(each, dispatchers) {
        if (each->registered && each->context == context && (!receiver || each->receiver == receiver))
            return each;
    }
    return NULL;
}

static void forget(const us_binder *self)
{
    const dispatcher *found = dispatcher_of(self);
    if (!found)
        return;
    const dispatcher old = *found;
    US_REMOVE_AT(dispatchers, (size_t)(found - dispatchers.items));
    us_release(old.receiver);
    us_release(old.context);
    us_binder_unref(old.binder);
}

static void receiver_dispatcher_run(us_binder *self, us_pending_result *delivery)
{
    US_HELD_STRINGS(held);
    const dispatcher *found = dispatcher_of(self);
    if (!found)
        return;
    us_receiver *receiver = us_retain(found->receiver);
    us_context *context = us_retain(found->context);
    if (!found->registered)
        forget(self);
    us_receiver_deliver(receiver, context, delivery);
    if (us_thrown() && !us_ends_with(us_exception_class(us_thrown()), "Error")) {
        us_exception *cause = us_catch();
        if (US_CALL(instrumentation, onException, us_thread_state.instrumentation, receiver, cause))
            us_exception_free(cause);
        else
            us_rethrow(us_exception_new(US_RUNTIME_EXCEPTION, cause, "Error receiving broadcast %s in %s",
                                        us_hold(&held, us_intent_to_string(delivery->intent)),
                                        us_object_text(receiver)));
    }
    us_release(receiver);
    us_release(context);
}

static void run_posted(void *data)
{
    posted *work = data;
    us_receiver_dispatcher_table.run(work->dispatcher, work->delivery);
    us_binder_unref(work->dispatcher);
    us_release(work->delivery);
    us_free(work);
}

static void receiver_dispatcher_performReceive(us_binder *self, us_pending_result *delivery)
{
    const dispatcher *found = dispatcher_of(self);
    if (!found)
        return;
    posted *work = US_NEW(posted);
    *work = (posted){us_binder_ref(self), us_retain(delivery)};
    us_handler_post(found->handler, run_posted, work, 0);
}

us_receiver_dispatcher_methods us_receiver_dispatcher_table = {receiver_dispatcher_performReceive,
                                                               receiver_dispatcher_run};
US_REGISTER_TABLE(receiver_dispatcher, US_RECEIVER_DISPATCHER_METHODS, "ReceiverDispatcher");

static void receive(us_binder *self, const us_intent *intent, int32_t code, const char *data,
                    const us_bundle *extras, bool ordered, bool sticky)
{
    us_pending_result *delivery = us_result_new(intent, code, data, extras, ordered);
    delivery->initial_sticky = sticky;
    delivery->reporter = ordered ? us_binder_ref(self) : NULL;
    us_receiver_dispatcher_table.performReceive(self, delivery);
    us_release(delivery);
}

/* The system stopped waiting for a receiver that has been unregistered. */
void us_application_thread_scheduleRegisteredReceiver(us_binder *self, us_binder *receiver,
                                                      const us_intent *intent, int32_t code, const char *data,
                                                      const us_bundle *extras, bool ordered, bool sticky)
{
    (void)self;
    if (us_binder_is_local(receiver))
        US_CALL(intent_receiver, performReceive, receiver, intent, code, data, extras, ordered, sticky);
}

static us_binder *add_dispatcher(us_context *context, us_receiver *receiver, us_handler *handler,
                                 bool registered)
{
    static const us_intent_receiver_methods methods = {receive};
    us_binder *binder = us_binder_new("android.content.IIntentReceiver", NULL, NULL);
    US_IMPLEMENT(binder, intent_receiver, &methods);
    US_PUSH(dispatchers, (dispatcher){binder, us_retain(receiver), us_retain(context), handler, registered});
    return binder;
}

static void unregister(us_binder *binder)
{
    us_binder_ref(binder);
    forget(binder);
    US_CALL_MANAGER(unregisterReceiver, binder);
    us_binder_unref(binder);
}

void us_receivers_release_leaked(us_context *context)
{
    US_HELD_STRINGS(held);
    for (const dispatcher *leaked; !us_thrown() && (leaked = find_registered(context, NULL));) {
        us_log_leak(
            context, "android.app.IntentReceiverLeaked",
            us_hold(&held,
                    us_format("IntentReceiver %s that was originally registered here. Are you missing a "
                              "call to unregisterReceiver()?",
                              us_object_text(leaked->receiver))));
        unregister(leaked->binder);
    }
}

/* ContextImpl */

us_intent *us_context_registerReceiver(us_context *self, us_receiver *receiver, const us_filter *filter,
                                       const char *permission, us_handler *handler, int32_t flags)
{
    if (!us_require(filter, "filter"))
        return NULL;
    handler = handler ? handler : us_thread_state.h;
    const dispatcher *known = receiver ? find_registered(self->outer, receiver) : NULL;
    if (known && known->handler != handler) {
        us_throw(US_RUNTIME_EXCEPTION, "Receiver %s registered with differing handler (was %s now %s)",
                 us_object_text(receiver), us_object_text(known->handler), us_object_text(handler));
        return NULL;
    }
    us_binder *binder = known      ? known->binder
                        : receiver ? add_dispatcher(self->outer, receiver, handler, true)
                                   : NULL;
    const char *package = US_CALL(context, getBasePackageName, self);
    us_binder *thread = us_thread_state.binder;
    return US_HAS_POINT(us_process_profile(), us_activity_manager_table.registerReceiverWithFeature)
               ? US_CALL_MANAGER(registerReceiverWithFeature, thread, package, binder, filter, permission,
                                 flags)
               : US_CALL_MANAGER(registerReceiver, thread, package, binder, filter, permission, flags);
}

void us_context_unregisterReceiver(us_context *self, us_receiver *receiver)
{
    const dispatcher *known = receiver ? find_registered(self->outer, receiver) : NULL;
    if (known)
        unregister(known->binder);
    else
        us_throw(US_ILLEGAL_ARGUMENT, "Receiver not registered: %s", us_object_text(receiver));
}

typedef struct sending {
    const char *permission, *data;
    const us_bundle *extras;
    us_binder *result_to;
    int32_t code;
    bool ordered, sticky;
} sending;

static void send_intent(us_context *self, const us_intent *intent, sending how)
{
    if (!us_require(intent, "intent"))
        return;
    char *type = us_context_resolve_type(self, intent);
    us_binder *manager = us_activity_manager();
    (US_HAS_POINT(us_process_profile(), us_activity_manager_table.broadcastIntentWithFeature)
         ? US_METHOD_BELOW(activity_manager, broadcastIntentWithFeature, NULL, manager)
         : US_METHOD_BELOW(activity_manager, broadcastIntent, NULL, manager))(
        manager, us_thread_state.binder, intent, type, how.result_to, how.code, how.data, how.extras,
        how.permission, how.ordered, how.sticky);
    us_free(type);
}

void us_context_sendBroadcast(us_context *self, const us_intent *intent, const char *permission)
{
    send_intent(self, intent, (sending){.permission = permission, .code = US_RESULT_OK});
}

void us_context_sendOrderedBroadcast(us_context *self, const us_intent *intent, const char *permission,
                                     us_receiver *result_receiver, int32_t code, const char *data,
                                     const us_bundle *extras)
{
    us_binder *result_to =
        result_receiver ? add_dispatcher(self->outer, result_receiver, us_thread_state.h, false) : NULL;
    send_intent(self, intent, (sending){permission, data, extras, result_to, code, true, false});
    if (us_thrown())
        forget(result_to);
}

void us_context_sendStickyBroadcast(us_context *self, const us_intent *intent)
{
    send_intent(self, intent, (sending){.code = US_RESULT_OK, .sticky = true});
}

void us_context_removeStickyBroadcast(us_context *self, const us_intent *intent)
{
    (void)self;
    US_CALL_MANAGER(unbroadcastIntent, us_thread_state.binder, intent);
}
