/*
 * The tasks of the device, as a state machine: calls go in, and transactions for the apps come out through a
 * host. It knows no binder, process or clock of its own. A call changes the records; us_stack_settle() then
 * pauses, resumes, shows and stops what the change demands, and is the only function that frees a record.
 */
#ifndef US_SERVER_ACTIVITIES_TASKS_STACK_H
#define US_SERVER_ACTIVITIES_TASKS_STACK_H

#include "base/profile.h"
#include "interfaces/transaction.h"
#include "package/model.h"

#include <understudy/server.h>

typedef struct us_task_stack us_task_stack;
typedef struct us_task us_task;

enum { US_CANCELED_RESULT = 0 };

#define US_RECORD_STATES(X) \
    X(INITIALIZING) \
    X(STARTED) X(RESUMED) X(PAUSING) X(PAUSED) X(STOPPING) X(STOPPED) X(DESTROYING) X(DESTROYED)
#define US_RECORD_STATE(name) US_RECORD_##name,
typedef enum us_record_state { US_RECORD_STATES(US_RECORD_STATE) } us_record_state;

/* The reports that the system waits for, each for a limited time. */
typedef enum us_wait {
    US_WAIT_PAUSE,
    US_WAIT_TOP_LOSS,
    US_WAIT_IDLE,
    US_WAIT_STOP,
    US_WAIT_DESTROY,
    US_WAIT_COUNT
} us_wait;

struct us_activity_record {
    us_task_stack *stack;
    us_task *task;              /* NULL until it is placed */
    us_process_record *process; /* NULL while it has no instance */
    us_binder *token;           /* the host's */
    uint32_t id;

    const us_component *info;
    int32_t uid;
    us_component_name real; /* the target, if `info` is an alias */
    char *affinity;
    us_intent *intent;
    char *launched_from_package;
    int32_t launched_from_uid;
    bool home, launched_from_home;

    us_activity_record *result_to;
    int32_t request_code;
    us_deliveries pending;

    us_record_state state;
    us_bundle *saved_state;
    bool restorable; /* nothing is lost if its process dies now */
    bool finishing, visible, idle, idle_timed_out, awaits_process, marked_first;
    bool translucent;
    int32_t requested_orientation;
    bool landscape; /* what its instance was last told */
    int32_t launch_count;
    int32_t fruitless_starts; /* of processes that died before they could launch it */
    int64_t last_launch_ms;
    int64_t deadlines[US_WAIT_COUNT]; /* 0: not waited for */
};

typedef US_VECTOR(us_activity_record *) us_activity_records;

struct us_task {
    int32_t id;
    int32_t group;               /* the ActivityStack that holds it, on the levels that have those */
    us_activity_records records; /* bottom first */
    bool home;

    /* Its identity, which outlives the activity that gave it. */
    us_intent *intent, *affinity_intent;
    char *affinity, *root_affinity;
    int32_t uid;
    bool keeps_identity, root_was_reset;
};

typedef struct us_stack_host {
    int64_t (*now_ms)(void);
    void (*warn)(const char *message);
    void (*send)(us_activity_record *record, us_transaction *transaction); /* takes it over */
    void (*send_sleep)(us_activity_record *record);                        /* no level has an item for it */
    us_process_record *(*attached_process)(const us_activity_record *record);
    void (*start_process)(us_activity_record *record, bool during_pause); /* unless it is on its way */
    void (*start_home)(void);
    void (*brought_forward)(us_activity_record *record, bool new_task, bool task_switch);
    void (*rotated)(void);
    void (*release)(us_activity_record *record); /* just before it is freed */
    void (*settled)(void);
} us_stack_host;

/* Start from {.profile = ..., .host = ...}. */
struct us_task_stack {
    const us_profile *profile;
    const us_stack_host *host;
    US_VECTOR(us_task *) tasks; /* front first */
    us_activity_record *resumed, *pausing, *top_resumed, *losing_top;
    us_task *locked_task;
    bool user_leaving, sleeping;
    bool user_landscape, landscape; /* how the device is held, and how the display stands */
    bool settling;
    int32_t last_task_id;
    uint32_t last_record_id;
};

/* Stands for Java's identity hash in what is printed: it looks like one, and repeats from run to run. */
static inline uint32_t us_printed_id(uint32_t id)
{
    return (id * 0x9e3779b1U) >> 4;
}

/* record.c */

/* "pkg/.Main" */
char *us_short_name(const us_component *component);

/* Copies the intent, which names the component. The record is the caller's until it has a task. */
us_activity_record *us_record_new(us_task_stack *stack, const us_component *info, int32_t uid,
                                  const us_intent *intent);
void us_record_free(us_activity_record *record);
bool us_record_has_flag(const us_activity_record *record, uint32_t intent_flag);
bool us_record_same_activity(const us_activity_record *left, const us_activity_record *right);
void us_record_queue_result(us_activity_record *record, int32_t request_code, int32_t result_code,
                            const us_intent *data);
void us_record_await(us_activity_record *record, us_wait wait);
void us_record_warn(const us_activity_record *record, const char *before, const char *after);

/* A resumed activity is told at once; for any other the result is queued. */
void us_record_send_result(us_activity_record *record, int32_t request_code, int32_t result_code,
                           const us_intent *data);
void us_record_cancel_result(us_activity_record *record, int32_t request_code);

/* schedule.c: each sends the record's app one transaction. One that resumes takes along what is pending. */

void us_record_schedule_launch(us_activity_record *record, bool and_resume);
void us_record_schedule_relaunch(us_activity_record *record, bool and_resume, int32_t config_changes);
void us_record_schedule_resume(us_activity_record *record);
void us_record_schedule_deliveries(us_activity_record *record,
                                   us_deliveries deliveries); /* takes them over */

/* A transaction of one item, whose fields are borrowed. The token and the configuration are filled in. */
void us_record_schedule(us_activity_record *record, us_transaction_item item);

/* task.c. "Top" and "root" pass over finishing activities. */

us_task *us_task_new(us_task_stack *stack, bool home); /* the rearmost */
void us_task_free(us_task *task);
us_activity_record *us_task_top(const us_task *task);
us_activity_record *us_task_root(const us_task *task);
us_activity_record *us_task_effective_root(const us_task *task);
us_activity_record *us_task_find_instance(const us_task *task, const us_activity_record *like);
bool us_task_holds_uid(const us_task *task, int32_t uid);
size_t us_task_index_of(const us_activity_record *record);
void us_task_take_identity(us_task *task, const us_activity_record *record);
void us_task_update_identity(us_task *task);
void us_task_insert(us_task *task, size_t index, us_activity_record *record); /* leaves its old task */

us_activity_record *us_stack_top(const us_task_stack *stack);
us_task *us_stack_front_task(const us_task_stack *stack);
size_t us_stack_index_of(const us_task_stack *stack, const us_task *task);
void us_stack_move_to_front(us_task_stack *stack, us_task *task, bool on_home);
void us_stack_move_home_to_front(us_task_stack *stack);
void us_stack_move_to_back(us_task_stack *stack, us_task *task);
us_configuration us_stack_configuration(const us_task_stack *stack);
void us_stack_free(us_task_stack *stack);

/* Steps from the top of the front task to the bottom of the rearmost. Start from NULL. */
us_activity_record *us_stack_next(const us_task_stack *stack, const us_activity_record *record);

#define US_EACH_RECORD(record, stack) \
    for (us_activity_record *record = us_stack_next(stack, NULL); record; \
         record = us_stack_next(stack, record))

/* starter.c */

typedef enum us_placement {
    US_PLACED_NEW,
    US_PLACED_RETURN_TO_CALLER,
    US_PLACED_TASK_TO_FRONT,
    US_PLACED_DELIVERED_TO_TOP,
    US_PLACED_OUTSIDE_LOCKED_TASK,
    US_PLACED_FROM_BACKGROUND
} us_placement;

enum {
    US_PLACE_ONLY_IF_NEEDED = 1, /* startActivityIfNeeded */
    US_PLACE_FROM_BACKGROUND = 2 /* the caller may add to its own tasks, but bring none to the front */
};

/* Puts the record in its task, or has an existing activity stand in; then `record->task` stays NULL. */
us_placement us_stack_place(us_activity_record *record, us_activity_record *source, int32_t options);

/* search.c: the task that a start would reuse, or NULL. The record's flags must be adjusted. */
us_task *us_stack_find_task(const us_activity_record *record);

/* reset.c */
void us_stack_reset_task(us_task_stack *stack, us_task *task, bool forced);

/* lifecycle.c */

void us_stack_settle(us_task_stack *stack);
void us_stack_process_attached(us_task_stack *stack, us_process_record *process);
void us_record_start_pausing(us_activity_record *record, bool user_leaving);
void us_record_resumed(us_activity_record *record);
void us_record_paused(us_activity_record *record);
void us_record_stopped(us_activity_record *record, const us_bundle *state);
void us_stack_top_state_lost(us_task_stack *stack);
void us_record_idle(us_activity_record *record, bool from_timeout);

/* timeouts.c */

/* The time of the next timeout, or 0; and the call for when it has come. */
int64_t us_stack_next_deadline(const us_task_stack *stack);
void us_stack_expire(us_task_stack *stack);

/* finish.c */

bool us_record_finish(us_activity_record *record, int32_t result_code, const us_intent *data,
                      const char *reason);
void us_record_cancel(us_activity_record *record, const char *reason);
void us_record_destroy(us_activity_record *record, const char *reason);
void us_record_destroyed(us_activity_record *record);
void us_record_finish_affinity(us_activity_record *record);
void us_task_finish_all(us_task *task, const char *reason);

/* Back on a task's root. True if the task went to the back instead of the activity finishing. */
bool us_record_back_keeps_root(us_activity_record *record);

void us_stack_process_died(us_task_stack *stack, const us_process_record *process, const char *name,
                           int32_t uid);
void us_stack_process_crashed(us_task_stack *stack, const us_process_record *process, bool repeatedly);
void us_stack_process_failed(us_task_stack *stack, const char *name, int32_t uid); /* before it attached */

/* Its activities get no callbacks: the caller kills their processes next. */
void us_stack_doom_package(us_task_stack *stack, const us_package *package);

void us_stack_release_some(us_task_stack *stack, const us_process_record *process);

#endif
