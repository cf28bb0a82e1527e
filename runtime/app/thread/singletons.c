/* The lazy singletons through which an app reaches the system's services. */
#include "app/thread/activity_thread.h"

#include "base/points.h"
#include "os/process/level.h"

struct us_singleton {
    us_object object;
    const char *service; /* NULL if the instance arrives by itself */
    us_binder *instance, *known_instance;
};

/* The statics of a class that holds one. */
typedef struct holder {
    us_object object;
    us_singleton *singleton;
} holder;

static const us_field_info singleton_fields[] = {US_FIELD(US_ALL, mInstance, us_singleton, instance), {0}};
static const us_class singleton_class = {.name = "android.util.Singleton", .fields = singleton_fields};
static const us_field_info controller_fields[] = {
    US_FIELD(US_ALL, mKnownInstance, us_singleton, known_instance), {0}};
static const us_class controller_class = {.name =
                                              "android.app.ActivityClient$ActivityClientControllerSingleton",
                                          .parent = &singleton_class,
                                          .fields = controller_fields};

static us_singleton manager = {.object = {.type = &singleton_class}, .service = "activity"};
static us_singleton task_manager = {.object = {.type = &singleton_class}, .service = "activity_task"};
static us_singleton controller = {.object = {.type = &controller_class}};

#define DEFINE_HOLDER(variable, class_name, levels, field, held) \
    static const us_field_info variable##_fields[] = {US_FIELD(levels, field, holder, singleton), {0}}; \
    static const us_class variable##_class = {.name = class_name, .fields = variable##_fields}; \
    static holder variable = {{.type = &variable##_class}, &held}

DEFINE_HOLDER(native_holder, "android.app.ActivityManagerNative", US_UNTIL(25), gDefault, manager);
DEFINE_HOLDER(manager_holder, "android.app.ActivityManager", US_SINCE(26), IActivityManagerSingleton,
              manager);
DEFINE_HOLDER(task_holder, "android.app.ActivityTaskManager", US_ALL, IActivityTaskManagerSingleton,
              task_manager);
DEFINE_HOLDER(client_holder, "android.app.ActivityClient", US_ALL, INTERFACE_SINGLETON, controller);

void us_singletons_preload(void)
{
    us_class_add_statics(US_ALL, &native_holder.object);
    us_class_add_statics(US_ALL, &manager_holder.object);
    us_class_add_statics(US_SINCE(29), &task_holder.object);
    us_class_add_statics(US_SINCE(31), &client_holder.object);
}

void us_set_activity_client(us_binder *client_controller)
{
    if (!controller.known_instance)
        controller.known_instance = us_binder_ref(client_controller);
}

us_binder *us_singleton_get(us_singleton *singleton)
{
    if (!singleton)
        return NULL;
    if (!singleton->instance)
        singleton->instance = singleton->service ? us_service_manager_table.getService(singleton->service)
                                                 : singleton->known_instance;
    return singleton->instance;
}

static us_binder *activity_manager_native_getDefault(void)
{
    return us_singleton_get(native_holder.singleton);
}

static us_binder *activity_manager_getService(void)
{
    return us_singleton_get(manager_holder.singleton);
}

static us_binder *activity_task_manager_getService(void)
{
    return us_singleton_get(task_holder.singleton);
}

/* As on Android, a proxy in mInstance alone is passed by. */
static us_binder *activity_client_getActivityClientController(void)
{
    us_singleton *singleton = client_holder.singleton;
    return singleton->known_instance ? singleton->known_instance : us_singleton_get(singleton);
}

us_binder *us_activity_thread_getPackageManager(void)
{
    if (!us_thread_state.package_manager)
        us_thread_state.package_manager = us_service_manager_table.getService("package");
    return us_thread_state.package_manager;
}

us_binder *us_package_manager(void)
{
    return us_activity_thread_table.getPackageManager();
}

us_binder *us_activity_manager(void)
{
    return us_process_profile()->has_get_default ? us_activity_manager_native_table.getDefault()
                                                 : us_activity_manager_holder_table.getService();
}

us_binder *us_activity_task_manager(void)
{
    return us_process_profile()->has_activity_task_manager
               ? us_activity_task_manager_holder_table.getService()
               : us_activity_manager();
}

us_binder *us_activity_client(void)
{
    return us_process_profile()->has_activity_task_manager
               ? us_activity_client_holder_table.getActivityClientController()
               : us_activity_manager();
}

us_activity_manager_native_methods us_activity_manager_native_table = {activity_manager_native_getDefault};
US_REGISTER_TABLE(activity_manager_native, US_ACTIVITY_MANAGER_NATIVE_METHODS, "ActivityManagerNative");
us_activity_manager_holder_methods us_activity_manager_holder_table = {activity_manager_getService};
US_REGISTER_TABLE(activity_manager_holder, US_ACTIVITY_MANAGER_HOLDER_METHODS, "ActivityManager");
us_activity_task_manager_holder_methods us_activity_task_manager_holder_table = {
    activity_task_manager_getService};
US_REGISTER_TABLE(activity_task_manager_holder, US_ACTIVITY_TASK_MANAGER_HOLDER_METHODS,
                  "ActivityTaskManager");
us_activity_client_holder_methods us_activity_client_holder_table = {
    activity_client_getActivityClientController};
US_REGISTER_TABLE(activity_client_holder, US_ACTIVITY_CLIENT_HOLDER_METHODS, "ActivityClient");
