/* Instrumentation, its monitors, and AppComponentFactory. */
#ifndef UNDERSTUDY_INSTRUMENTATION_H
#define UNDERSTUDY_INSTRUMENTATION_H

#include <understudy/activity.h>
#include <understudy/filter.h>
#include <understudy/provider.h>
#include <understudy/service.h>
#include <understudy/thread.h>

#define US_ACTIVITY_NOT_FOUND "android.content.ActivityNotFoundException"

typedef struct us_activity_monitor us_activity_monitor;
typedef struct us_component_factory us_component_factory;

typedef struct us_activity_result {
    int32_t code;
    const us_intent *data; /* or NULL */
} us_activity_result;

/* clang-format off */

/* checkStartActivityResult is static: call it through the table. `thread` is the app's IApplicationThread. */
#define US_INSTRUMENTATION_METHODS(M) \
    M(US_ALL, const us_activity_result *, execStartActivity, (us_instrumentation *self, us_context *who, us_binder *thread, us_binder *token_or_null, us_activity *target_or_null, us_intent *intent, int32_t request_code, const us_bundle *options_or_null)) \
    M(US_ALL, void, execStartActivities, (us_instrumentation *self, us_context *who, us_binder *thread, us_binder *token_or_null, us_activity *target_or_null, us_intent *const *intents)) \
    M(US_ALL, const us_activity_result *, execStartActivityAsCaller, (us_instrumentation *self, us_context *who, us_binder *thread, us_binder *token, us_activity *target, us_intent *intent, int32_t request_code)) \
    M(US_ALL, void, checkStartActivityResult, (int32_t result, const us_intent *intent)) \
    M(US_ALL, us_application *, newApplication, (us_instrumentation *self, us_class_loader *loader, const char *class_name, us_context *context)) \
    M(US_ALL, us_activity *, newActivity, (us_instrumentation *self, us_class_loader *loader, const char *class_name, us_intent *intent)) \
    M(US_ALL, void, callApplicationOnCreate, (us_instrumentation *self, us_application *application)) \
    M(US_ALL, void, callActivityOnCreate, (us_instrumentation *self, us_activity *activity, const us_bundle *state_or_null)) \
    M(US_ALL, void, callActivityOnRestart, (us_instrumentation *self, us_activity *activity)) \
    M(US_ALL, void, callActivityOnStart, (us_instrumentation *self, us_activity *activity)) \
    M(US_ALL, void, callActivityOnRestoreInstanceState, (us_instrumentation *self, us_activity *activity, const us_bundle *state)) \
    M(US_ALL, void, callActivityOnPostCreate, (us_instrumentation *self, us_activity *activity, const us_bundle *state_or_null)) \
    M(US_ALL, void, callActivityOnNewIntent, (us_instrumentation *self, us_activity *activity, us_intent *intent)) \
    M(US_ALL, void, callActivityOnResume, (us_instrumentation *self, us_activity *activity)) \
    M(US_ALL, void, callActivityOnUserLeaving, (us_instrumentation *self, us_activity *activity)) \
    M(US_ALL, void, callActivityOnPause, (us_instrumentation *self, us_activity *activity)) \
    M(US_ALL, void, callActivityOnSaveInstanceState, (us_instrumentation *self, us_activity *activity, us_bundle *state)) \
    M(US_ALL, void, callActivityOnStop, (us_instrumentation *self, us_activity *activity)) \
    M(US_ALL, void, callActivityOnDestroy, (us_instrumentation *self, us_activity *activity)) \
    M(US_SINCE(29), void, onEnterAnimationComplete, (us_instrumentation *self)) \
    /* True swallows the exception. */ \
    M(US_ALL, bool, onException, (us_instrumentation *self, void *object_or_null, const us_exception *exception)) \
    /* The life of a custom one: start() runs onStart on a thread of its own, and finish() ends the run. */ \
    M(US_ALL, void, onCreate, (us_instrumentation *self, const us_bundle *arguments_or_null)) \
    M(US_ALL, void, start, (us_instrumentation *self)) \
    M(US_ALL, void, onStart, (us_instrumentation *self)) \
    M(US_ALL, void, finish, (us_instrumentation *self, int32_t result_code, const us_bundle *results_or_null)) \
    M(US_ALL, void, onDestroy, (us_instrumentation *self)) \
    M(US_ALL, void, addMonitor, (us_instrumentation *self, us_activity_monitor *monitor)) \
    M(US_ALL, void, removeMonitor, (us_instrumentation *self, us_activity_monitor *monitor)) \
    M(US_ALL, bool, checkMonitorHit, (us_instrumentation *self, us_activity_monitor *monitor, int32_t least_hits)) \
    /* The rest block, so they are not for the main thread. An activity that they give is a reference of the caller's. */ \
    M(US_ALL, us_activity *, waitForMonitor, (us_instrumentation *self, us_activity_monitor *monitor)) \
    M(US_ALL, us_activity *, waitForMonitorWithTimeout, (us_instrumentation *self, us_activity_monitor *monitor, int64_t milliseconds)) \
    M(US_ALL, us_activity *, startActivitySync, (us_instrumentation *self, const us_intent *intent)) \
    M(US_ALL, void, runOnMainSync, (us_instrumentation *self, void (*run)(void *), void *data)) \
    M(US_ALL, void, waitForIdleSync, (us_instrumentation *self))
US_DECLARE_TABLE(instrumentation, US_INSTRUMENTATION_METHODS);

#define US_COMPONENT_FACTORY_METHODS(M) \
    M(US_SINCE(29), us_class_loader *, instantiateClassLoader, (us_component_factory *self, us_class_loader *loader, const us_package *package)) \
    M(US_SINCE(28), us_application *, instantiateApplication, (us_component_factory *self, us_class_loader *loader, const char *class_name)) \
    M(US_SINCE(28), us_activity *, instantiateActivity, (us_component_factory *self, us_class_loader *loader, const char *class_name, us_intent *intent)) \
    M(US_SINCE(28), us_service *, instantiateService, (us_component_factory *self, us_class_loader *loader, const char *class_name, const us_intent *intent_or_null)) \
    M(US_SINCE(28), us_receiver *, instantiateReceiver, (us_component_factory *self, us_class_loader *loader, const char *class_name, const us_intent *intent)) \
    M(US_SINCE(28), us_provider *, instantiateProvider, (us_component_factory *self, us_class_loader *loader, const char *class_name))
US_DECLARE_TABLE(component_factory, US_COMPONENT_FACTORY_METHODS);

/* clang-format on */

/* `new Instrumentation()`, to override with US_OVERRIDE. Its field mThread is NULL. It is never freed. */
us_instrumentation *us_instrumentation_new(void);

/* The context of the app that a custom instrumentation runs against; NULL in any other. */
us_context *us_instrumentation_target_context(const us_instrumentation *instrumentation);

/* Each of the first three may be NULL. `filter` must outlive the monitor; the others are copied. */
us_activity_monitor *us_monitor_new(const us_filter *filter, const char *class_name,
                                    const us_activity_result *result, bool block);

/* From 26: a monitor that sees every start. A result other than NULL ends the start. */
typedef const us_activity_result *(*us_on_start_activity)(const us_intent *intent, void *data);
us_activity_monitor *us_monitor_new_callback(us_on_start_activity on_start_activity, void *data);

int32_t us_monitor_hits(const us_activity_monitor *monitor);
us_activity *us_monitor_last_activity(const us_activity_monitor *monitor); /* borrowed, or NULL */
void us_monitor_free(us_activity_monitor *monitor);                        /* once it is removed */

#endif
