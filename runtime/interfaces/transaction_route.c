/* Sends a transaction by the level's route. */
#include "interfaces/transaction.h"

#include "os/process/level.h"

#include <understudy/exception.h>
#include <understudy/interfaces.h>

static void send_item(us_binder *thread, const us_transaction_item *item, bool not_resumed)
{
#define SCHEDULE(method, ...) US_CALL(application_thread, schedule##method, thread, __VA_ARGS__)
    switch (item->kind) {
    case US_ITEM_LAUNCH:
        SCHEDULE(LaunchActivity, item->intent, item->token, item->info, &item->configuration, item->referrer,
                 item->state, &item->deliveries, not_resumed);
        break;
    case US_ITEM_RELAUNCH:
        SCHEDULE(RelaunchActivity, item->token, &item->deliveries, item->config_changes, not_resumed,
                 &item->configuration);
        break;
    case US_ITEM_RESULT:
        SCHEDULE(SendResult, item->token, &item->deliveries);
        break;
    case US_ITEM_NEW_INTENT:
        SCHEDULE(NewIntent, &item->deliveries, item->token, item->and_pause);
        break;
    case US_ITEM_CONFIGURATION:
        SCHEDULE(ConfigurationChanged, &item->configuration);
        break;
    case US_ITEM_ACTIVITY_CONFIGURATION:
        SCHEDULE(ActivityConfigurationChanged, item->token, &item->configuration);
        break;
    case US_ITEM_WINDOW_VISIBILITY:
    case US_ITEM_START:
        SCHEDULE(WindowVisibility, item->token, item->show_window || item->kind == US_ITEM_START);
        break;
    case US_ITEM_RESUME:
        SCHEDULE(ResumeActivity, item->token);
        break;
    case US_ITEM_PAUSE:
        SCHEDULE(PauseActivity, item->token, item->finished, item->user_leaving, item->dont_report);
        break;
    case US_ITEM_STOP:
        SCHEDULE(StopActivity, item->token, item->show_window);
        break;
    case US_ITEM_DESTROY:
        SCHEDULE(DestroyActivity, item->token, item->finished);
        break;
    default:
        break;
    }
}

void us_transaction_send(us_binder *thread, const us_transaction *transaction)
{
    if (us_process_profile()->uses_client_transactions) {
        US_CALL(application_thread, scheduleTransaction, thread, transaction);
        return;
    }
    for (size_t i = 0; i < transaction->items.count; i++) {
        const us_transaction_item *item = transaction->items.items[i];
        const us_transaction_item *next = us_transaction_item_at(transaction, i + 1);
        const bool takes_next = (item->kind == US_ITEM_LAUNCH || item->kind == US_ITEM_RELAUNCH) && next &&
                                next->kind >= US_ITEM_START;
        send_item(thread, item, !takes_next || next->kind != US_ITEM_RESUME);
        i += takes_next;
    }
}
