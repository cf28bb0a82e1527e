#include <understudy/interfaces.h>

#include "os/binder/marshal.h"
#include "os/process/level.h"

US_DEFINE_INTERFACE(activity_manager, US_ACTIVITY_MANAGER_METHODS, "IActivityManager");
US_DEFINE_INTERFACE(activity_task_manager, US_ACTIVITY_TASK_MANAGER_METHODS, "IActivityManager",
                    US_FROM(29, "IActivityTaskManager"));
US_DEFINE_INTERFACE(activity_client, US_ACTIVITY_CLIENT_METHODS, "IActivityManager",
                    US_FROM(29, "IActivityClientController"));
US_DEFINE_INTERFACE(package_manager, US_PACKAGE_MANAGER_METHODS, "IPackageManager");
US_DEFINE_INTERFACE(window_manager, US_WINDOW_MANAGER_METHODS, "IWindowManager");
US_DEFINE_INTERFACE(window_session, US_WINDOW_SESSION_METHODS, "IWindowSession");
US_DEFINE_INTERFACE(window_client, US_WINDOW_CLIENT_METHODS, "IWindow");
US_DEFINE_INTERFACE(application_thread, US_APPLICATION_THREAD_METHODS, "IApplicationThread");
US_DEFINE_INTERFACE(service_connection_client, US_SERVICE_CONNECTION_CLIENT_METHODS, "IServiceConnection");
US_DEFINE_INTERFACE(intent_receiver, US_INTENT_RECEIVER_METHODS, "IIntentReceiver");
US_DEFINE_INTERFACE(provider_transport, US_PROVIDER_TRANSPORT_METHODS, "IContentProvider");

int32_t us_start_code(us_start_result result)
{
#define OLD_CODE(name, old_code, code) {code, old_code},
    static const int32_t codes[][2] = {US_START_RESULTS(OLD_CODE)};
    for (size_t i = 0; i < US_COUNT(codes) && !us_process_profile()->has_start_code_ranges; i++) {
        if (codes[i][0] == (int32_t)result)
            return codes[i][1];
    }
    return result;
}
