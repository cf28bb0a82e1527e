/* Broadcast receivers. Sending and registering are methods of a context: see context.h. */
#ifndef UNDERSTUDY_RECEIVER_H
#define UNDERSTUDY_RECEIVER_H

#include <understudy/context.h>
#include <understudy/filter.h>
#include <understudy/interfaces.h>

/* One delivery, with the result so far. It is the payload of RECEIVER, with the fields intent and info. */
typedef struct us_pending_result us_pending_result;

/* clang-format off */

#define US_RECEIVER_METHODS(M) \
    M(US_ALL, void, onReceive, (us_receiver *self, us_context *context, const us_intent *intent))
US_DECLARE_TABLE(receiver, US_RECEIVER_METHODS);

/* ActivityThread's step for a manifest receiver. */
#define US_RECEIVER_THREAD_METHODS(M) \
    M(US_ALL, void, handleReceiver, (us_pending_result *data))
US_DECLARE_TABLE(receiver_thread, US_RECEIVER_THREAD_METHODS);

/* LoadedApk.ReceiverDispatcher, whose IIntentReceiver is `self`. performReceive posts run to its handler. */
#define US_RECEIVER_DISPATCHER_METHODS(M) \
    M(US_ALL, void, performReceive, (us_binder *self, us_pending_result *delivery)) \
    M(US_ALL, void, run, (us_binder *self, us_pending_result *delivery))
US_DECLARE_TABLE(receiver_dispatcher, US_RECEIVER_DISPATCHER_METHODS);

/* LocalBroadcastManager: within one process, unseen by the system. */
#define US_LOCAL_BROADCASTS_METHODS(M) \
    M(US_ALL, void, registerReceiver, (us_receiver *receiver, const us_filter *filter)) \
    M(US_ALL, void, unregisterReceiver, (us_receiver *receiver)) \
    /* Whether any receiver matched. */ \
    M(US_ALL, bool, sendBroadcast, (const us_intent *intent)) \
    /* Delivers it now, on this thread, after all that was waiting. */ \
    M(US_ALL, void, sendBroadcastSync, (const us_intent *intent))
US_DECLARE_TABLE(local_broadcasts, US_LOCAL_BROADCASTS_METHODS);

/* clang-format on */

/* `new BroadcastReceiver() {...}`. The caller has one reference; a registration holds another. */
us_receiver *us_receiver_new(void (*on_receive)(us_receiver *self, us_context *context,
                                                const us_intent *intent),
                             void *data);
void *us_receiver_data(const us_receiver *receiver);

/* The delivery that onReceive is handling. NULL after us_receiver_go_async(), and in a local broadcast. */
us_pending_result *us_receiver_result(const us_receiver *receiver);

/* setPendingResult, for one receiver that stands in for another. The receiver only borrows it. */
void us_receiver_set_result(us_receiver *receiver, us_pending_result *result);

/* The broadcast then waits for us_result_finish(). The result is a reference, for us_release(). */
us_pending_result *us_receiver_go_async(us_receiver *receiver);

/* With a NULL result the getters give zero, and the others throw IllegalStateException. */
bool us_result_is_ordered(const us_pending_result *result);
bool us_result_is_initial_sticky(const us_pending_result *result);
int32_t us_result_code(const us_pending_result *result);
const char *us_result_data(const us_pending_result *result);
const us_bundle *us_result_extras(const us_pending_result *result);
void us_result_set(us_pending_result *result, int32_t code, const char *data, const us_bundle *extras);
void us_result_abort(us_pending_result *result);
void us_result_finish(us_pending_result *result);

#endif
