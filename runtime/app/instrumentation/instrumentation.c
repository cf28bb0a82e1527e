/* Instrumentation: making components, calling their callbacks, and the life of a custom one. */
#include "app/instrumentation/instrumentation.h"

#include "app/activity/activity.h"
#include "base/points.h"
#include "os/process/level.h"

#include <understudy/log.h>

static const us_field_info instrumentation_fields[] = {US_FIELD(US_ALL, mThread, us_instrumentation, thread),
                                                       {0}};

us_base_class us_instrumentation_class = {
    .type = {.name = "android.app.Instrumentation", .fields = instrumentation_fields},
    .table = &us_instrumentation_table,
    .size = sizeof(us_instrumentation),
    .kind = US_NOT_A_COMPONENT,
    .ending = "Instrumentation"};
US_REGISTER_BASE_CLASS(us_instrumentation_class);

static us_instrumentation *keep(us_instrumentation *instrumentation)
{
    static us_instrumentation *newest;
    instrumentation->older = newest;
    return newest = instrumentation;
}

us_instrumentation *us_instrumentation_new(void)
{
    return keep(us_instance_new(&us_instrumentation_class.type));
}

us_instrumentation *us_instrumentation_for_thread(us_instrumentation *custom, us_context *target_context)
{
    us_instrumentation *self = custom ? keep(custom) : us_instrumentation_new();
    self->thread = &us_thread_state;
    self->target_context = target_context;
    return self;
}

us_context *us_instrumentation_target_context(const us_instrumentation *instrumentation)
{
    return instrumentation->target_context;
}

/* Creation */

static us_component_factory *factory_of(const us_instrumentation *self, const char *package)
{
    if (package && self->thread)
        return us_loaded_apk_factory(us_peek_package_info(package));
    us_log_at('E', "Instrumentation", "%s, disabling AppComponentFactory",
              package ? "Uninitialized ActivityThread, likely app-created Instrumentation"
                      : "No pkg specified");
    return us_default_factory();
}

us_application *us_instrumentation_newApplication(us_instrumentation *self, us_class_loader *loader,
                                                  const char *class_name, us_context *context)
{
    us_application *application;
    if (us_process_profile()->has_component_factory) {
        us_component_factory *factory = factory_of(self, US_CALL(context, getPackageName, context));
        application = US_CALL(component_factory, instantiateApplication, factory, loader, class_name);
    } else {
        application = us_instantiate(loader, class_name, &us_application_class);
    }
    if (application && !us_thrown())
        US_CALL(application, attach, application, context);
    if (!us_thrown())
        return application;
    us_release(application);
    return NULL;
}

us_activity *us_instrumentation_newActivity(us_instrumentation *self, us_class_loader *loader,
                                            const char *class_name, us_intent *intent)
{
    if (!us_process_profile()->has_component_factory)
        return us_instantiate(loader, class_name, &us_activity_class);
    const us_component_name *component = intent ? us_intent_component(intent) : NULL;
    us_component_factory *factory = factory_of(self, component ? component->package : NULL);
    return US_CALL(component_factory, instantiateActivity, factory, loader, class_name, intent);
}

/* Callbacks */

void us_instrumentation_callApplicationOnCreate(us_instrumentation *self, us_application *application)
{
    (void)self;
    us_trace_callback(application, "onCreate");
    US_CALL(application, onCreate, application);
}

void us_instrumentation_callActivityOnCreate(us_instrumentation *self, us_activity *activity,
                                             const us_bundle *state)
{
    US_CALL(activity, performCreate, activity, state);
    if (!us_thrown())
        us_monitors_record(self, activity);
}

void us_instrumentation_callActivityOnRestart(us_instrumentation *self, us_activity *activity)
{
    (void)self;
    US_CALLBACK(onRestart, activity);
}

void us_instrumentation_callActivityOnStart(us_instrumentation *self, us_activity *activity)
{
    (void)self;
    US_CALLBACK(onStart, activity);
}

void us_instrumentation_callActivityOnRestoreInstanceState(us_instrumentation *self, us_activity *activity,
                                                           const us_bundle *state)
{
    (void)self;
    US_CALLBACK(onRestoreInstanceState, activity, state);
}

void us_instrumentation_callActivityOnPostCreate(us_instrumentation *self, us_activity *activity,
                                                 const us_bundle *state)
{
    (void)self;
    US_CALLBACK(onPostCreate, activity, state);
}

void us_instrumentation_callActivityOnNewIntent(us_instrumentation *self, us_activity *activity,
                                                us_intent *intent)
{
    (void)self;
    US_CALLBACK(onNewIntent, activity, intent);
}

void us_instrumentation_callActivityOnResume(us_instrumentation *self, us_activity *activity)
{
    US_CALLBACK(onResume, activity);
    if (!us_thrown())
        us_monitors_record(self, activity);
}

void us_instrumentation_callActivityOnUserLeaving(us_instrumentation *self, us_activity *activity)
{
    (void)self;
    US_CALLBACK(onUserInteraction, activity);
    if (!us_thrown())
        US_CALLBACK(onUserLeaveHint, activity);
}

void us_instrumentation_callActivityOnPause(us_instrumentation *self, us_activity *activity)
{
    (void)self;
    US_CALL(activity, performPause, activity);
}

void us_instrumentation_callActivityOnSaveInstanceState(us_instrumentation *self, us_activity *activity,
                                                        us_bundle *state)
{
    (void)self;
    US_CALLBACK(onSaveInstanceState, activity, state);
}

void us_instrumentation_callActivityOnStop(us_instrumentation *self, us_activity *activity)
{
    (void)self;
    US_CALLBACK(onStop, activity);
}

void us_instrumentation_callActivityOnDestroy(us_instrumentation *self, us_activity *activity)
{
    (void)self;
    US_CALL(activity, performDestroy, activity);
}

void us_instrumentation_onEnterAnimationComplete(us_instrumentation *self)
{
    (void)self;
}

bool us_instrumentation_onException(us_instrumentation *self, void *object, const us_exception *exception)
{
    (void)self, (void)object, (void)exception;
    return false;
}

/* The life of a custom one */

void us_instrumentation_onCreate(us_instrumentation *self, const us_bundle *arguments)
{
    (void)self, (void)arguments;
}

static void run(void *instrumentation)
{
    us_instrumentation *self = instrumentation;
    us_trace_callback(self, "onStart");
    US_CALL(instrumentation, onStart, self);
}

void us_instrumentation_start(us_instrumentation *self)
{
    if (self->started) {
        us_throw(US_RUNTIME_EXCEPTION, "Instrumentation already started");
        return;
    }
    self->started = true;
    char *name = us_format("Instr: %s", self->object.type->name);
    us_thread_start(name, run, self);
    us_free(name);
}

void us_instrumentation_onStart(us_instrumentation *self)
{
    (void)self;
}

void us_instrumentation_finish(us_instrumentation *self, int32_t result_code, const us_bundle *results)
{
    (void)self;
    us_binder *manager = us_activity_manager();
    US_CALL(activity_manager, finishInstrumentation, manager, us_thread_state.binder, result_code, results);
}

void us_instrumentation_onDestroy(us_instrumentation *self)
{
    (void)self;
}

#define STEP_SLOT(levels, result, name, parameters) us_instrumentation_##name,
us_instrumentation_methods us_instrumentation_table = {US_INSTRUMENTATION_METHODS(STEP_SLOT)};
US_REGISTER_TABLE(instrumentation, US_INSTRUMENTATION_METHODS, "Instrumentation");
