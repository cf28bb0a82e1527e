/* What the system does when a report of an app does not come in time. */
#include "server/activities/tasks/stack.h"

int64_t us_stack_next_deadline(const us_task_stack *stack)
{
    int64_t next = 0;
    US_EACH(task, stack->tasks) {
        US_EACH(record, (*task)->records) {
            for (size_t wait = 0; wait < US_WAIT_COUNT; wait++) {
                const int64_t deadline = (*record)->deadlines[wait];
                if (deadline && (!next || deadline < next))
                    next = deadline;
            }
        }
    }
    return next;
}

static void time_out(us_activity_record *record, us_wait wait)
{
    switch (wait) {
    case US_WAIT_PAUSE:
        us_record_warn(record, "Activity pause timeout for ", "");
        us_record_paused(record);
        break;
    case US_WAIT_TOP_LOSS:
        us_record_warn(record, "Activity top resumed state loss timeout for ", "");
        us_stack_top_state_lost(record->stack);
        break;
    case US_WAIT_IDLE:
        us_record_idle(record, true);
        break;
    case US_WAIT_STOP:
        us_record_warn(record, "Activity stop timeout for ", "");
        us_record_stopped(record, NULL);
        break;
    default:
        us_record_warn(record, "Activity destroy timeout for ", "");
        us_record_destroyed(record);
    }
}

void us_stack_expire(us_task_stack *stack)
{
    const int64_t now = stack->host->now_ms();
    US_EACH_RECORD(record, stack)
    {
        for (us_wait wait = 0; wait < US_WAIT_COUNT; wait++) {
            if (record->deadlines[wait] && record->deadlines[wait] <= now) {
                record->deadlines[wait] = 0;
                time_out(record, wait);
            }
        }
    }
}
