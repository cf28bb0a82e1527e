#include "lab.h"

static void install(us_application *application)
{
    load_guest(NULL);
    const us_component *declared = us_package_next(us_guest_find(GUEST), US_RECEIVER, NULL);
    const us_class *type = US_CALL(class_loader, loadClass, guest_loader, us_component_class(declared));
    us_receiver *receiver = us_class_new_instance(type, "android.content.BroadcastReceiver");
    const int32_t flag = us_component_exported(declared) ? US_RECEIVER_EXPORTED : US_RECEIVER_NOT_EXPORTED;
    us_intent_free(US_CALL(context, registerReceiver, us_context_of(application), receiver,
                           us_component_filter(declared, 0), NULL, NULL, fixed ? flag : 0));
    us_release(receiver);
}
