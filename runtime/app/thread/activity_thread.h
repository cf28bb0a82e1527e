/* What the parts of ActivityThread share. */
#ifndef US_APP_THREAD_ACTIVITY_THREAD_H
#define US_APP_THREAD_ACTIVITY_THREAD_H

#include "app/context/context.h"
#include "interfaces/transaction.h"
#include "package/model.h"

#include <understudy/activity_thread.h>

#define US_THREAD_TAG "ActivityThread"
#define US_ANDROID_RUNTIME_EXCEPTION "android.util.AndroidRuntimeException"
#define US_SUPER_NOT_CALLED "android.util.SuperNotCalledException"

/* The steps are spread over several files: us_activity_thread_handleLaunchActivity and so on. */
#define US_THREAD_STEP(levels, result, name, parameters) result us_activity_thread_##name parameters;
US_ACTIVITY_THREAD_METHODS(US_THREAD_STEP)

struct us_bind_data {
    us_object object;
    char *process_name, *instrumentation_class;
    const us_package *package, *instrumenting_package;
    us_loaded_apk *package_info;
    US_VECTOR(const us_component *) providers; /* the last is NULL */
    us_bundle *instrumentation_arguments;
    us_configuration configuration;
};

typedef enum us_lifecycle_state {
    US_PRE_ON_CREATE,
    US_ON_CREATE,
    US_ON_START,
    US_ON_RESUME,
    US_ON_PAUSE,
    US_ON_STOP,
    US_ON_DESTROY,
    US_ON_RESTART
} us_lifecycle_state;

/* It owns its token, intent, state, referrer and deliveries, and holds a reference to its activity. */
struct us_client_record {
    us_object object;
    us_binder *token;
    us_intent *intent;
    const us_component *info;
    us_loaded_apk *package_info;
    us_bundle *state;
    char *referrer;
    us_deliveries pending;
    us_configuration configuration;
    us_activity *activity;

    us_lifecycle_state lifecycle;
    bool starts_not_resumed;   /* before 28 */
    bool awaits_post_create;   /* from 28: the first start restores the state */
    bool awaits_idle;          /* the system is to hear when the queue is next idle */
    bool on_top, reported_top; /* the top-resumed state as given, and as told to the activity */

    /* What passes from one instance to the next in a relaunch. */
    bool relaunching;
    void *retained;
    us_intent *current_intent;
};

struct us_activity_thread {
    us_object object;
    us_binder *binder; /* its IApplicationThread */
    us_handler *h;
    us_instrumentation *instrumentation;
    us_application *application;
    us_bind_data *bound;
    us_binder *package_manager;
    us_activity_thread *current;
    US_VECTOR(us_client_record *) records;
    us_configuration configuration;
    int64_t start_seq;
    bool activities_changed; /* since the heap watcher last ran */
};

extern us_activity_thread us_thread_state;

/* Makes the main looper, the ActivityThread and H, so that plugins find them. */
void us_activity_thread_prepare(void);

/* In the zygote: what every process has alike. */
void us_activity_thread_preload(void);

us_bind_data *us_bind_data_new(void);

/* ApplicationThread, as a binder object. */
us_binder *us_application_thread_new(void);

/* The statics that hold the singletons. */
void us_singletons_preload(void);
void us_set_activity_client(us_binder *controller);

/*
 * Offers a pending exception to Instrumentation.onException, and unless that swallows it wraps it in a
 * RuntimeException: "`format`: cause". An Error stays as it is. True if nothing is pending afterwards.
 */
bool us_wrap_thrown(void *subject, const char *format, ...) US_PRINTF(2, 3);

void us_create_application(us_instrumentation *instrumentation, us_application *application);

/* Records */

us_client_record *us_client_record_new(const us_transaction_item *launch);
void us_client_record_free(us_client_record *record);
us_client_record *us_client_record_find(const us_binder *token); /* NULL if there is none */

static inline bool us_client_record_is_stopped(const us_client_record *record)
{
    return record->lifecycle != US_ON_START && record->lifecycle != US_ON_RESUME &&
           record->lifecycle != US_ON_PAUSE;
}

/* us_wrap_thrown with "Unable to `verb` activity {pkg/Class}". SuperNotCalledException passes if `bare`. */
bool us_wrap_activity_failure(const us_client_record *record, const char *verb, bool bare);

/* Steps that launching and relaunching share with the plain lifecycle. */
void us_resume_after_launch(us_client_record *record); /* before 28 */
void us_pause_if_resumed(us_client_record *record);
void us_stop_activity(us_client_record *record, bool save_state);
void us_save_activity_state(us_client_record *record);

/* activityStopped goes through H, so that what the activity has posted runs first. */
void us_report_stop(const us_client_record *record);

/* ComponentCallbacks2: who hears of configuration and memory. They are told in order of rank. */
typedef struct us_component_callbacks {
    int32_t rank; /* applications 0, activities 1, services 2, providers 3 */
    void (*on_configuration)(void *component, const us_configuration *configuration); /* may be NULL */
    void (*on_low_memory)(void *component);
    void (*on_trim_memory)(void *component, int32_t level);
} us_component_callbacks;

void us_callbacks_add(void *component, const us_component_callbacks *callbacks);
void us_callbacks_add_application(us_application *application);
void us_callbacks_remove(const void *component);

/* The heap watcher that attach() adds. */
void us_run_gc_watchers(void);

#endif
