/* The transactions that tell an app what to do with one of its activities. */
#include "server/activities/tasks/stack.h"

static void add_item(us_transaction *transaction, const us_activity_record *record, us_transaction_item item)
{
    item.token = record->token;
    item.configuration = us_stack_configuration(record->stack);
    us_transaction_add_copy(transaction, &item);
}

void us_record_schedule(us_activity_record *record, us_transaction_item item)
{
    us_transaction *transaction = us_transaction_new();
    add_item(transaction, record, item);
    record->stack->host->send(record, transaction);
}

static void schedule_new_instance(us_activity_record *record, us_transaction_item launch, bool and_resume)
{
    if (and_resume) {
        launch.deliveries = record->pending;
        record->pending = (us_deliveries){0};
    }
    us_transaction *transaction = us_transaction_new();
    add_item(transaction, record, launch);
    add_item(transaction, record,
             (us_transaction_item){.kind = and_resume ? US_ITEM_RESUME : US_ITEM_PAUSE,
                                   .dont_report = !and_resume});
    us_deliveries_clear(&launch.deliveries);
    record->stack->host->send(record, transaction);
}

void us_record_schedule_launch(us_activity_record *record, bool and_resume)
{
    const us_transaction_item launch = {
        .kind = US_ITEM_LAUNCH,
        .intent = record->intent,
        .info = record->info,
        .state = record->saved_state,
        .referrer = record->launched_from_package,
    };
    schedule_new_instance(record, launch, and_resume);
}

void us_record_schedule_relaunch(us_activity_record *record, bool and_resume, int32_t config_changes)
{
    const us_transaction_item relaunch = {.kind = US_ITEM_RELAUNCH, .config_changes = config_changes};
    schedule_new_instance(record, relaunch, and_resume);
}

/* Leaves `deliveries` empty. */
static us_transaction *transaction_for(const us_activity_record *record, us_deliveries *deliveries)
{
    us_transaction *transaction = us_transaction_new();
    if (deliveries->results.count)
        add_item(
            transaction, record,
            (us_transaction_item){.kind = US_ITEM_RESULT, .deliveries = {.results = deliveries->results}});
    if (deliveries->intents.count)
        add_item(transaction, record,
                 (us_transaction_item){.kind = US_ITEM_NEW_INTENT,
                                       .deliveries = {.intents = deliveries->intents},
                                       .and_pause = record->state == US_RECORD_PAUSED,
                                       .resume = record->state == US_RECORD_RESUMED});
    us_deliveries_clear(deliveries);
    return transaction;
}

void us_record_schedule_resume(us_activity_record *record)
{
    us_transaction *transaction = transaction_for(record, &record->pending);
    add_item(transaction, record, (us_transaction_item){.kind = US_ITEM_RESUME});
    record->stack->host->send(record, transaction);
}

void us_record_schedule_deliveries(us_activity_record *record, us_deliveries deliveries)
{
    record->stack->host->send(record, transaction_for(record, &deliveries));
}
