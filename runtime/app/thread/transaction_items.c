/* What each item of a transaction does, and what it then reports to the system. */
#include "app/activity/activity.h"

#include "app/thread/h.h"
#include "base/points.h"

static void execute_on_record(const us_transaction_item *item, us_client_record *record)
{
    const us_activity_thread_methods *thread = &us_activity_thread_table;
    switch (item->kind) {
    case US_ITEM_RELAUNCH:
        record->configuration = item->configuration;
        thread->handleRelaunchActivity(record, &item->deliveries, item->and_pause);
        break;
    case US_ITEM_RESULT:
        thread->handleSendResult(record, &item->deliveries);
        break;
    case US_ITEM_NEW_INTENT:
        thread->handleNewIntent(record, &item->deliveries, item->and_pause);
        break;
    case US_ITEM_ACTIVITY_CONFIGURATION:
        thread->handleActivityConfigurationChanged(record, &item->configuration);
        break;
    case US_ITEM_WINDOW_VISIBILITY:
        thread->handleWindowVisibility(record, item->show_window);
        break;
    case US_ITEM_TOP_RESUMED:
        thread->handleTopResumedActivityChanged(record, item->on_top);
        break;
    case US_ITEM_START:
        thread->handleStartActivity(record);
        break;
    case US_ITEM_RESUME:
        thread->handleResumeActivity(record);
        break;
    case US_ITEM_PAUSE:
        thread->handlePauseActivity(record, item->finished, item->user_leaving);
        break;
    case US_ITEM_STOP:
        thread->handleStopActivity(record, item->show_window);
        break;
    default:
        thread->handleDestroyActivity(record, item->finished);
    }
}

void us_client_transaction_item_execute(us_transaction_item *item)
{
    us_client_record *record = us_client_record_find(item->token);
    if (item->kind == US_ITEM_LAUNCH) {
        record = us_client_record_new(item);
        if (us_client_record_load_package(record))
            us_activity_thread_table.handleLaunchActivity(record);
        else
            us_client_record_free(record);
    } else if (item->kind == US_ITEM_CONFIGURATION) {
        us_activity_thread_table.handleConfigurationChanged(&item->configuration);
    } else if (record && record->activity) {
        execute_on_record(item, record);
    }
}

void us_client_transaction_item_postExecute(us_transaction_item *item)
{
    const us_client_record *record = us_client_record_find(item->token);
    us_binder *client = item->kind == US_ITEM_CONFIGURATION ? NULL : us_activity_client();
    if (item->kind == US_ITEM_TOP_RESUMED && !item->on_top)
        US_CALL(activity_client, activityTopResumedStateLost, client);
    else if (item->kind == US_ITEM_RESUME && record)
        US_CALL(activity_client, activityResumed, client, item->token);
    else if (item->kind == US_ITEM_PAUSE && record && !item->dont_report)
        US_CALL(activity_client, activityPaused, client, item->token);
    else if (item->kind == US_ITEM_STOP && record)
        us_report_stop(record);
    else if (item->kind == US_ITEM_RELAUNCH && record && !item->dont_report)
        US_CALL(activity_client, activityRelaunched, client, item->token);
}

static void client_transaction_item_preExecute(us_transaction_item *item)
{
    if (item->client_controller)
        us_set_activity_client(item->client_controller);
}

us_transaction_item_methods us_transaction_item_table = {client_transaction_item_preExecute,
                                                         us_client_transaction_item_execute,
                                                         us_client_transaction_item_postExecute};
US_REGISTER_TABLE(transaction_item, US_TRANSACTION_ITEM_METHODS, "ClientTransactionItem");
