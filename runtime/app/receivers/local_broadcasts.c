/* LocalBroadcastManager. */
#include "app/receivers/receiver.h"

#include "content/filter.h"

typedef struct registration {
    uint32_t id;
    us_receiver *receiver;
    us_filter *filter;
} registration;

typedef struct delivery {
    uint32_t registration;
    us_intent *intent;
} delivery;

static US_VECTOR(registration) registrations;
static US_VECTOR(delivery) waiting;

static void local_broadcast_manager_registerReceiver(us_receiver *receiver, const us_filter *filter)
{
    static uint32_t last_id;
    if (us_require(receiver, "receiver") && us_require(filter, "filter"))
        US_PUSH(registrations, (registration){++last_id, us_retain(receiver), us_filter_copy(filter)});
}

static void local_broadcast_manager_unregisterReceiver(us_receiver *receiver)
{
    for (size_t i = registrations.count; i-- > 0;) {
        const registration old = registrations.items[i];
        if (old.receiver != receiver)
            continue;
        US_REMOVE_AT(registrations, i);
        us_filter_free(old.filter);
        us_release(old.receiver);
    }
}

static us_receiver *receiver_of(uint32_t id)
{
    US_EACH(each, registrations) {
        if (each->id == id)
            return each->receiver;
    }
    return NULL;
}

static void deliver_waiting(void)
{
    while (waiting.count && !us_thrown()) {
        const delivery next = waiting.items[0];
        US_REMOVE_AT(waiting, 0);
        us_receiver *receiver = us_retain(receiver_of(next.registration));
        if (receiver)
            us_receiver_call(receiver, us_context_of(us_thread_state.application), next.intent);
        us_release(receiver);
        us_intent_free(next.intent);
    }
}

static void handle(us_handler *self, us_message *message)
{
    (void)self, (void)message;
    deliver_waiting();
}

static bool local_broadcast_manager_sendBroadcast(const us_intent *intent)
{
    enum { EXECUTE_PENDING = 1 };
    static us_handler *handler;
    if (!us_require(intent, "intent"))
        return false;
    char *type = us_context_resolve_type(us_context_of(us_thread_state.application), intent);
    const size_t before = waiting.count;
    US_EACH(each, registrations) {
        if (intent->action && us_filter_match_typed(each->filter, intent, type, NULL) >= 0)
            US_PUSH(waiting, (delivery){each->id, us_intent_copy(intent)});
    }
    us_free(type);
    if (waiting.count == before)
        return false;
    if (!handler)
        handler = us_handler_new(
            us_looper_main(), "androidx.localbroadcastmanager.content.LocalBroadcastManager$1", handle, NULL);
    if (!us_handler_has_messages(handler, EXECUTE_PENDING, NULL))
        us_handler_send(handler, us_message_obtain(EXECUTE_PENDING, NULL), 0);
    return true;
}

static void local_broadcast_manager_sendBroadcastSync(const us_intent *intent)
{
    if (us_local_broadcasts_table.sendBroadcast(intent))
        deliver_waiting();
}

us_local_broadcasts_methods us_local_broadcasts_table = {
    local_broadcast_manager_registerReceiver, local_broadcast_manager_unregisterReceiver,
    local_broadcast_manager_sendBroadcast, local_broadcast_manager_sendBroadcastSync};
US_REGISTER_TABLE(local_broadcasts, US_LOCAL_BROADCASTS_METHODS, "LocalBroadcastManager");
