/* system_server's side of the zygotes' sockets. */
#include "os/zygote/zygote.h"

#include "base/points.h"
#include "os/binder/binder.h"
#include "os/looper/thread.h"
#include "os/process/level.h"
#include "os/process/process.h"
#include "package/model.h"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#define START_FAILED "android.os.ZygoteStartFailedEx"
#define USAP_POOL "usap_pool_primary"

enum { WEBVIEW_ZYGOTE_UID = 1053 };

typedef struct connection {
    char *name;
    int socket;
} connection;

static US_VECTOR(connection) connections;
static int attached_socket = -1; /* goes with the next request, to become a child zygote's */
static int64_t last_process = US_SYSTEM_PROCESS;

void us_zygote_process_connect(int primary, int usap_pool)
{
    US_PUSH(connections, (connection){us_strdup("zygote"), primary});
    if (usap_pool >= 0)
        US_PUSH(connections, (connection){us_strdup(USAP_POOL), usap_pool});
}

static connection *find_connection(const char *name)
{
    US_EACH(known, connections) {
        if (us_streq(known->name, name))
            return known;
    }
    return NULL;
}

static int32_t zygote_process_zygoteSendArgsAndGetResult(const char *socket_name,
                                                         const char *const *arguments)
{
    const connection *zygote = find_connection(socket_name);
    char *request;
    if (!us_zygote_encode(arguments, &request))
        return -1;
    /* The pid, and from a zygote a byte that says whether a wrapper was used. */
    uint32_t reply[2] = {0};
    const ssize_t size = us_streq(socket_name, USAP_POOL) ? 4 : 5;
    const bool answered = zygote &&
                          us_socket_send(zygote->socket, request, strlen(request), attached_socket) &&
                          recv(zygote->socket, reply, (size_t)size, MSG_WAITALL) == size;
    us_free(request);
    const int32_t pid = answered ? (int32_t)ntohl(reply[0]) : -1;
    if (pid < 0)
        us_throw(START_FAILED, "%s", answered ? "fork() failed" : "java.io.IOException: Broken pipe");
    return pid;
}

static void add_arguments(us_strings *arguments, const us_process_request *request)
{
#define ADD(...) US_PUSH(*arguments, us_format(__VA_ARGS__))
    const us_profile *profile = us_process_profile();
    const us_package *package = request->package;
    ADD("--runtime-args");
    ADD("--setuid=%d", request->uid);
    ADD("--setgid=%d", request->uid);
    if (!profile->zygote_debug_switch)
        ADD("--runtime-flags=%d", package->debuggable);
    else if (package->debuggable)
        ADD("%s", profile->zygote_debug_switch);
    ADD("--mount-external-default");
    ADD("--target-sdk-version=%d", package->target_sdk);
    if (request->uid >= US_FIRST_APPLICATION_UID && request->uid < 2 * US_FIRST_APPLICATION_UID)
        ADD("--setgroups=%d,9997", request->uid + 40000);
    ADD("--nice-name=%s", request->name);
    ADD("--seinfo=%s", request->uid == US_SYSTEM_UID ? "platform" : "default");
    ADD("--instruction-set=" US_INSTRUCTION_SET);
    ADD("--app-data-dir=/data/user/0/%s", package->name);
    if (profile->zygote_takes_package_name)
        ADD("--package-name=%s", package->name);
    if (profile->zygote_takes_package_name && request->is_top_app)
        ADD("--is-top-app");
}

/* Frees the arguments. Gives the pid, or -1 with an exception. */
static int32_t fork_from(const char *socket_name, us_strings *arguments, const us_process_request *request,
                         uint32_t flags)
{
    US_PUSH(*arguments, NULL);
    const int32_t pid = us_zygote_process_table.zygoteSendArgsAndGetResult(
        socket_name, (const char *const *)arguments->items);
    us_strings_free(arguments);
    if (pid <= 0 || us_thrown())
        return -1;
    const us_frame adopt = {.kind = US_FRAME_ADOPT,
                            .flags = flags,
                            .pid = pid,
                            .uid = request->uid,
                            .target = {++last_process, 0}};
    us_thread_queue(adopt, request->name, strlen(request->name));
    return pid;
}

static void start_child_zygote(const char *name, const us_process_request *first_use)
{
    const bool for_webview = first_use->zygote == US_ZYGOTE_WEBVIEW;
    const us_process_request request = {.name = name,
                                        .package = first_use->package,
                                        .uid = for_webview ? WEBVIEW_ZYGOTE_UID : first_use->uid};
    int sockets[2];
    if (!us_socket_pair(sockets))
        return;
    us_strings list = {0}, *arguments = &list;
    add_arguments(arguments, &request);
    ADD("--start-child-zygote");
    ADD("com.android.internal.os.%sZygoteInit", for_webview ? "WebView" : "App");
    attached_socket = sockets[1];
    if (fork_from("zygote", arguments, &request, US_FRAME_PASSIVE) > 0)
        US_PUSH(connections, (connection){us_strdup(name), sockets[0]});
    else
        close(sockets[0]);
    attached_socket = -1;
    close(sockets[1]);
}

static void forget_if_dead(const char *name)
{
    connection *known = find_connection(name);
    char byte;
    if (!known || recv(known->socket, &byte, 1, MSG_DONTWAIT | MSG_PEEK) != 0)
        return;
    close(known->socket);
    us_free(known->name);
    US_REMOVE_AT(connections, (size_t)(known - connections.items));
}

static char *choose_socket(const us_process_request *request)
{
    if (request->zygote == US_ZYGOTE_PRIMARY) {
        const bool hurries = request->is_top_app && request->uid != US_SYSTEM_UID;
        return us_strdup(hurries && find_connection(USAP_POOL) ? USAP_POOL : "zygote");
    }
    char *name =
        us_format("%s_zygote", request->zygote == US_ZYGOTE_WEBVIEW ? "webview" : request->package->name);
    forget_if_dead(name);
    if (!find_connection(name))
        start_child_zygote(name, request);
    return name;
}

static int32_t start_on(const char *socket_name, const us_process_request *request)
{
    us_strings list = {0}, *arguments = &list;
    add_arguments(arguments, request);
    ADD("android.app.ActivityThread");
    if (us_process_profile()->has_start_sequence)
        ADD("seq=%lld", (long long)request->start_seq);
    return fork_from(socket_name, arguments, request, 0);
}

static int32_t zygote_process_start(const us_process_request *request, us_binder **process)
{
    char *socket_name = choose_socket(request);
    int32_t pid = us_thrown() ? -1 : start_on(socket_name, request);
    if (pid < 0 && us_streq(socket_name, USAP_POOL)) {
        us_exception_free(us_catch());
        pid = start_on("zygote", request);
    }
    us_free(socket_name);
    if (pid < 0) {
        us_rethrow(
            us_exception_new(US_RUNTIME_EXCEPTION, us_catch(), "Starting VM process through Zygote failed"));
        return 0;
    }
    *process = us_binder_at((us_address){last_process, 0});
    return pid;
}

us_zygote_process_methods us_zygote_process_table = {zygote_process_start,
                                                     zygote_process_zygoteSendArgsAndGetResult};
US_REGISTER_TABLE(zygote_process, US_ZYGOTE_PROCESS_METHODS, "ZygoteProcess");
