/* What the hook points of the task logic do by default. The runtime calls these through their tables only. */
#ifndef US_SERVER_ACTIVITIES_TASKS_STEPS_H
#define US_SERVER_ACTIVITIES_TASKS_STEPS_H

#include "base/points.h"
#include "server/activities/tasks/stack.h"

void us_activity_record_deliverNewIntentLocked(us_activity_record *record, const us_intent *intent);
void us_task_fragment_resumeTopActivity(us_activity_record *next);
void us_task_fragment_startPausing(us_activity_record *record, bool user_leaving);
void us_task_fragment_completePause(us_activity_record *record);
void us_activity_task_supervisor_startSpecificActivity(us_activity_record *record);
bool us_activity_task_supervisor_realStartActivityLocked(us_activity_record *record,
                                                         us_process_record *process, bool and_resume);
void us_activity_record_relaunchActivityLocked(us_activity_record *record, bool and_resume);
void us_activity_task_supervisor_activityIdleInternal(us_activity_record *record, bool from_timeout);
void us_activity_record_stopIfPossible(us_activity_record *record);
bool us_activity_record_finishIfPossible(us_activity_record *record, int32_t result_code,
                                         const us_intent *data, const char *reason);
void us_activity_record_destroyImmediately(us_activity_record *record, const char *reason);

#endif
