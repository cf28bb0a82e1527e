/*
 * Runs guests as RePlugin does: it replaces the host's class loader, and leaves Instrumentation and the
 * binder alone.
 *
 *     out   the base class's startActivityForResult puts the intent into an envelope for a stub
 *     back  the loader is asked for the stub's class, and gives the guest's
 */
#include "framework/application.h"
#include "framework/base_classes.h"

/* The loader sees a name and no intent, so it must ask the pool whom the stub was given to. */
static const us_class_loader_methods loader_methods;

static const us_class *load_class(us_class_loader *self, const char *name)
{
    const us_component *stub = us_package_find(host.package, US_ACTIVITY, name);
    const us_component *target = stub ? pool_target_of(stub) : NULL;
    return target ? activity_class(name, target)
                  : US_SUPER(&loader_methods, class_loader, loadClass, self, name);
}

static const us_class_loader_methods loader_methods = {.loadClass = load_class};

/* On a shared stub that answer can be wrong. The wrong activity then starts the right one, and leaves. */
static void forward_on_create(us_activity *self, const us_bundle *state)
{
    us_activity_table.onCreate(self, state);
    US_CALL(activity, finish, self);
    if (!envelope_target(US_ACTIVITY, us_activity_intent(self)))
        return;
    us_intent *intent = envelope_open(us_activity_intent(self));
    us_log_at('W', TAG, "%s was made in place of %s, which starts afresh",
              us_class_name(us_object_class(self)), us_intent_component(intent)->class_name);
    us_context_start_activity(self, intent);
    us_intent_free(intent);
}

static void forward_on_destroy(us_activity *self)
{
    us_activity_table.onDestroy(self);
}

static const us_activity_methods forward_methods = {.onCreate = forward_on_create,
                                                    .onDestroy = forward_on_destroy};

/* The base class of a guest's activity finds itself attached as the stub, and puts that right. */
static us_activity_methods next;

static void attach(us_activity *self, us_context *base, us_instrumentation *instrumentation, us_binder *token,
                   us_application *application, const us_intent *intent, const us_component *info,
                   us_activity *parent)
{
    const us_class *type = us_object_class(self);
    const us_component_name made_name = {us_class_package_name(type), us_class_name(type)};
    const us_component *made = guest_component(US_ACTIVITY, &made_name);
    const us_component *wanted = envelope_target(US_ACTIVITY, intent);
    if (wanted && made == real_activity(wanted)) {
        activity_attach_as_guest(next.attach, self, base, instrumentation, token, intent);
    } else {
        next.attach(self, base, instrumentation, token, application, intent, info, parent);
        if (made && !parent)
            US_OVERRIDE(NULL, activity, self, &forward_methods, NULL);
    }
    if (wanted) {
        tenant_expect(token, intent);
        tenant_move_in(self);
    }
}

static void install(us_plugin *plugin, us_application *application)
{
    if (!host_init(plugin, application))
        return;
    guest_attach = guest_attach_by_hand;
    components_install();
    us_class_loader *loader = us_class_loader_new(NULL, US_CALL(loaded_apk, getClassLoader, host.loaded_apk));
    US_OVERRIDE(plugin, class_loader, loader, &loader_methods, NULL);
    us_replace_field(plugin, host.loaded_apk, "mClassLoader", loader);

    rewrite_base_classes(plugin);
    US_HOOK(plugin, us_activity_table.attach, attach, next.attach);
}

int us_plugin_init(us_plugin *plugin)
{
    return us_on_application(plugin, install);
}
