/* Activities embedded in another, as ActivityGroup and LocalActivityManager have them. */
#include "app/activity/activity.h"

static void follow(us_activity *child, us_lifecycle_state state)
{
    if (state == US_ON_RESUME) {
        if (!child->resumed)
            US_CALL(activity, performResume, child);
        return;
    }
    if (child->resumed)
        US_CALL(instrumentation, callActivityOnPause, child->instrumentation, child);
    if (state >= US_ON_STOP && !us_thrown())
        US_CALL(activity, performStop, child);
    if (state == US_ON_DESTROY && !us_thrown())
        US_CALL(instrumentation, callActivityOnDestroy, child->instrumentation, child);
}

void us_children_follow(us_activity *parent, us_lifecycle_state state)
{
    for (size_t i = 0; i < parent->children.count && !us_thrown(); i++)
        follow(parent->children.items[i], state);
}

static const us_component *resolve(const us_activity *parent, const us_intent *intent)
{
    us_binder *manager = us_package_manager();
    const us_component *info = US_CALL(package_manager, resolveIntent, manager, intent, NULL, 0);
    if (!info && !us_thrown())
        us_instrumentation_table.checkStartActivityResult(us_start_code(US_START_CLASS_NOT_FOUND), intent);
    else if (info && info->package != parent->info->package)
        us_throw(US_SECURITY_EXCEPTION, "Requesting code from %s to be run in process %s",
                 info->package->name, parent->info->process);
    return us_thrown() ? NULL : info;
}

static void create(us_activity *parent, us_activity *child, const us_intent *intent, const us_component *info)
{
    us_context *base = us_context_new(us_activity_thread_table.getPackageInfoNoCheck(info->package));
    base->outer = &child->context;
    US_CALL(activity, attach, child, base, us_thread_state.instrumentation, parent->token,
            parent->application, intent, info, parent);
    us_release(base);
    if (!us_thrown())
        US_CALL(instrumentation, callActivityOnCreate, child->instrumentation, child, NULL);
    if (us_activity_check_super(child, "onCreate"))
        US_CALL(activity, performStart, child);
    if (!us_thrown())
        US_CALL(instrumentation, callActivityOnPostCreate, child->instrumentation, child, NULL);
    if (!us_thrown() && parent->resumed)
        follow(child, US_ON_RESUME);
}

us_activity *us_activity_embed(us_activity *parent, const us_intent *intent)
{
    const us_component *info = resolve(parent, intent);
    if (!info)
        return NULL;
    us_intent *explicit = us_intent_copy(intent);
    us_intent_set_class(explicit, info->package->name, info->name);
    us_class_loader *loader = US_CALL(context, getClassLoader, &parent->context);
    us_activity *child = US_CALL(instrumentation, newActivity, us_thread_state.instrumentation, loader,
                                 info->target_activity ? info->target_activity : info->name, explicit);
    if (child) {
        US_PUSH(parent->children, child);
        create(parent, child, explicit, info);
    }
    us_intent_free(explicit);
    return us_thrown() ? NULL : child;
}
