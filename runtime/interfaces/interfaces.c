#include <understudy/interfaces.h>

#include "content/level.h"
#include "os/binder/marshal.h"

US_DEFINE_INTERFACE(activity_manager, "IActivityManager", NULL, US_ACTIVITY_MANAGER_METHODS);
US_DEFINE_INTERFACE(activity_task_manager, "IActivityManager", "IActivityTaskManager",
                    US_ACTIVITY_TASK_MANAGER_METHODS);
US_DEFINE_INTERFACE(activity_client, "IActivityManager", "IActivityClientController",
                    US_ACTIVITY_CLIENT_METHODS);
US_DEFINE_INTERFACE(package_manager, "IPackageManager", NULL, US_PACKAGE_MANAGER_METHODS);
US_DEFINE_INTERFACE(window_manager, "IWindowManager", NULL, US_WINDOW_MANAGER_METHODS);
US_DEFINE_INTERFACE(window_session, "IWindowSession", NULL, US_WINDOW_SESSION_METHODS);
US_DEFINE_INTERFACE(window_client, "IWindow", NULL, US_WINDOW_CLIENT_METHODS);
US_DEFINE_INTERFACE(application_thread, "IApplicationThread", NULL, US_APPLICATION_THREAD_METHODS);
US_DEFINE_INTERFACE(service_connection_client, "IServiceConnection", NULL,
                    US_SERVICE_CONNECTION_CLIENT_METHODS);
US_DEFINE_INTERFACE(intent_receiver, "IIntentReceiver", NULL, US_INTENT_RECEIVER_METHODS);
US_DEFINE_INTERFACE(provider_transport, "IContentProvider", NULL, US_PROVIDER_TRANSPORT_METHODS);

int32_t us_start_code(us_start_result result)
{
#define OLD_CODE(name, old_code, code) {code, old_code},
    static const int32_t codes[][2] = {US_START_RESULTS(OLD_CODE)};
    for (size_t i = 0; i < US_COUNT(codes) && !us_default_profile()->has_start_code_ranges; i++) {
        if (codes[i][0] == (int32_t)result)
            return codes[i][1];
    }
    return result;
}
