/* TransactionExecutor: runs a transaction's items, and leads the activity through the states between them. */
#include "app/activity/activity.h"

#include "base/points.h"
#include "os/process/level.h"

enum { LONGEST_PATH = 8, FIRST_TARGET_WITH_RESULT_AFTER_START = 32 };

/* Paths between states */

typedef struct path {
    us_lifecycle_state steps[LONGEST_PATH];
    size_t length;
} path;

static void add_steps(path *walk, int32_t first, int32_t last)
{
    for (int32_t state = first; state <= last && walk->length < LONGEST_PATH; state++)
        walk->steps[walk->length++] = (us_lifecycle_state)state;
}

static path path_between(int32_t start, int32_t finish)
{
    path walk = {0};
    if (start == US_ON_START && finish == US_ON_STOP && us_process_profile()->stops_straight_from_start) {
        add_steps(&walk, US_ON_STOP, US_ON_STOP);
    } else if (finish >= start) {
        add_steps(&walk, start + 1, finish);
    } else if (start == US_ON_PAUSE && finish == US_ON_RESUME) {
        add_steps(&walk, US_ON_RESUME, US_ON_RESUME);
    } else if (start <= US_ON_STOP && finish >= US_ON_START) {
        add_steps(&walk, start + 1, US_ON_STOP);
        add_steps(&walk, US_ON_RESTART, US_ON_RESTART);
        add_steps(&walk, US_ON_START, finish);
    }
    /* No transaction asks for a way through destruction: a relaunch is an item of its own. */
    return walk;
}

static void take_step(us_client_record *record, us_lifecycle_state step)
{
    const us_activity_thread_methods *thread = &us_activity_thread_table;
    if (step == US_ON_START)
        thread->handleStartActivity(record);
    else if (step == US_ON_RESUME)
        thread->handleResumeActivity(record);
    else if (step == US_ON_PAUSE)
        thread->handlePauseActivity(record, false, false);
    else if (step == US_ON_STOP)
        thread->handleStopActivity(record, false);
    else if (step == US_ON_RESTART)
        thread->performRestartActivity(record, false);
    else if (step == US_ON_DESTROY)
        thread->handleDestroyActivity(record, false);
}

static void transaction_executor_cycleToPath(us_client_record *record, int32_t state, bool exclude_last)
{
    const path walk = path_between(record->lifecycle, state);
    for (size_t i = 0; i + exclude_last < walk.length && !us_thrown(); i++)
        take_step(record, walk.steps[i]);
}

/* The executor */

static us_transaction_item *final_item(const us_transaction *transaction)
{
    us_transaction_item *last = transaction->items.count ? US_LAST(transaction->items) : NULL;
    return last && last->kind >= US_ITEM_START ? last : NULL;
}

static us_client_record *live_record(const us_transaction_item *item)
{
    us_client_record *record = item->token ? us_client_record_find(item->token) : NULL;
    return record && record->activity ? record : NULL;
}

/* The change for results holds for a whole process, whichever package the activity is of. */
static bool demands_resume(const us_transaction_item *item, const us_client_record *record)
{
    if (!record || !us_process_profile()->deliveries_demand_resume)
        return false;
    return item->kind == US_ITEM_NEW_INTENT
               ? item->resume
               : item->kind == US_ITEM_RESULT &&
                     us_thread_state.bound->package->target_sdk >= FIRST_TARGET_WITH_RESULT_AFTER_START;
}

static void run_item(us_transaction_item *item)
{
    if (!us_thrown())
        US_CALL(transaction_item, execute, item);
    if (!us_thrown())
        US_CALL(transaction_item, postExecute, item);
}

static void transaction_executor_executeCallbacks(us_transaction *transaction)
{
    const us_transaction_item *last = final_item(transaction);
    const bool ends_resumed = last && last->kind == US_ITEM_RESUME;
    for (size_t i = 0; i < transaction->items.count - (last != NULL) && !us_thrown(); i++) {
        us_transaction_item *item = transaction->items.items[i];
        us_client_record *record = live_record(item);
        const bool resumes = demands_resume(item, record);
        if (resumes) {
            const bool is_near_pause = record->lifecycle == US_ON_RESUME || record->lifecycle == US_ON_PAUSE;
            us_transaction_executor_table.cycleToPath(record, is_near_pause ? US_ON_PAUSE : US_ON_START,
                                                      false);
        }
        run_item(item);
        if (resumes && !us_thrown() && (record = live_record(item)))
            us_transaction_executor_table.cycleToPath(record, US_ON_RESUME, ends_resumed);
    }
}

static void transaction_executor_executeLifecycleState(us_transaction *transaction)
{
    us_transaction_item *item = final_item(transaction);
    us_client_record *record = item ? live_record(item) : NULL;
    if (!record)
        return;
    us_transaction_executor_table.cycleToPath(record, US_ON_START + (item->kind - US_ITEM_START), true);
    run_item(item);
}

static void transaction_executor_execute(us_transaction *transaction)
{
    us_transaction_executor_table.executeCallbacks(transaction);
    if (!us_thrown())
        us_transaction_executor_table.executeLifecycleState(transaction);
}

us_transaction_executor_methods us_transaction_executor_table = {
    transaction_executor_execute, transaction_executor_executeCallbacks,
    transaction_executor_executeLifecycleState, transaction_executor_cycleToPath};
US_REGISTER_TABLE(transaction_executor, US_TRANSACTION_EXECUTOR_METHODS, "TransactionExecutor");
