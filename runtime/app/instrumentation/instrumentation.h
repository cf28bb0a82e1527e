/* The inside of Instrumentation. */
#ifndef US_APP_INSTRUMENTATION_INSTRUMENTATION_H
#define US_APP_INSTRUMENTATION_INSTRUMENTATION_H

#include "app/context/context.h"

#include <understudy/activity_thread.h>

/* The methods are spread over several files: us_instrumentation_newActivity and so on. */
#define US_INSTRUMENTATION_STEP(levels, result, name, parameters) result us_instrumentation_##name parameters;
US_INSTRUMENTATION_METHODS(US_INSTRUMENTATION_STEP)

struct us_instrumentation {
    us_object object;
    us_activity_thread *thread; /* NULL in one that the framework did not make */
    us_context *target_context;
    US_VECTOR(us_activity_monitor *) monitors;
    bool started;
    us_instrumentation *older; /* every one stays reachable */
};

/* Initialises `custom`, or a new plain one if that is NULL. */
us_instrumentation *us_instrumentation_for_thread(us_instrumentation *custom, us_context *target_context);

/* Shows a start to the monitors. True if one of them ends it; `*result` is then its answer, or NULL. */
bool us_monitors_intercept(const us_instrumentation *self, const us_intent *intent, bool wants_result,
                           const us_activity_result **result);

/* After onCreate and onResume: the monitors that match record the instance. */
void us_monitors_record(const us_instrumentation *self, us_activity *activity);

#endif
