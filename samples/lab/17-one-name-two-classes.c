#include "lab.h"

/* Understudy has no views. This stands for LayoutInflater and its cache, and for the cast after findViewById.
 */
static void inflate(us_call *call, void *data)
{
    (void)data;
    static const us_class *cached;
    const char *view = US_ARGUMENT(call, const char *, 1);
    us_class_loader *loader = us_class_loader_of(us_object_class(US_ARGUMENT(call, us_activity *, 0)));
    const us_class *own = US_CALL(class_loader, loadClass, loader, view);
    if (!us_streq(us_class_name(cached), view))
        cached = own;
    void *instance = us_class_new_instance(cached, "java.lang.Object");
    us_class_cast(own, instance);
    us_release(instance);
}

static void install(us_application *application)
{
    load_guest(fixed ? loader_of(application) : NULL);
    wrap_instrumentation(pick_standard);
    us_intercept(lab, "Activity.setContentView", NULL, inflate, NULL);
}
