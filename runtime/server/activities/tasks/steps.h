/* What the hook points of the task logic do by default. The runtime calls these through their tables only. */
#ifndef US_SERVER_ACTIVITIES_TASKS_STEPS_H
#define US_SERVER_ACTIVITIES_TASKS_STEPS_H

#include "server/activities/tasks/stack.h"

/* API 29 moved most steps to new classes. */
#define US_BY_LEVEL(profile, before, after) ((profile)->has_activity_task_manager ? (after) : (before))

void us_step_deliver_new_intent(us_activity_record *record, const us_intent *intent);
void us_step_resume_top(us_activity_record *next);
void us_step_start_pausing(us_activity_record *record, bool user_leaving);
void us_step_complete_pause(us_activity_record *record);
void us_step_start_specific(us_activity_record *record);
bool us_step_real_start(us_activity_record *record, us_process_record *process, bool and_resume);
void us_step_relaunch(us_activity_record *record, bool and_resume);
void us_step_idle(us_activity_record *record, bool from_timeout);
void us_step_stop(us_activity_record *record);
bool us_step_finish(us_activity_record *record, int32_t result_code, const us_intent *data,
                    const char *reason);
void us_step_destroy(us_activity_record *record, const char *reason);

#endif
