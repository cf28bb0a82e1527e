/* ActivityThread: replacing an activity's instance with a new one, which gets its state. */
#include "app/activity/activity.h"

#include <understudy/log.h>

void us_activity_thread_handleRelaunchActivity(us_client_record *record, const us_deliveries *pending,
                                               bool not_resumed)
{
    us_activity *old = record->activity;
    old->changing_configurations = true;
    if (record->lifecycle == US_ON_RESUME)
        us_activity_thread_table.performPauseActivity(record, false);
    if (!us_thrown() && !us_client_record_is_stopped(record))
        us_stop_activity(record, true);
    if (us_thrown())
        return;
    record->current_intent = us_intent_copy(old->intent);
    record->relaunching = true;
    us_activity_thread_table.handleDestroyActivity(record, false);
    record->relaunching = false;
    if (us_thrown() || record->activity)
        return;
    us_deliveries_append(&record->pending, pending);
    record->starts_not_resumed = not_resumed;
    record->awaits_idle = false;
    us_activity_thread_table.handleLaunchActivity(record);
}

void us_activity_thread_handleRelaunchActivityLocally(us_client_record *record)
{
    const us_lifecycle_state state = record->lifecycle;
    if (state < US_ON_START || state > US_ON_STOP) {
        us_log_at(
            'W', US_THREAD_TAG,
            "Activity state must be in [ON_START..ON_STOP] in order to be relaunched,current state is %d",
            state);
        return;
    }
    us_transaction *transaction = us_transaction_new();
    us_transaction_item *relaunch = us_transaction_add(transaction, US_ITEM_RELAUNCH, record->token);
    relaunch->configuration = record->configuration;
    relaunch->dont_report = true;
    us_transaction_add(transaction,
                       state == US_ON_RESUME ? US_ITEM_RESUME
                       : state == US_ON_STOP ? US_ITEM_STOP
                                             : US_ITEM_PAUSE,
                       record->token)
        ->dont_report = true;
    us_transaction_executor_table.execute(transaction);
    us_transaction_free(transaction);
}
