#include "os/zygote/zygote.h"

#include "base/fork.h"
#include "os/binder/channel.h"
#include "os/binder/parcel.h"
#include "os/process/startup.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { USAP_POOL_SIZE = 3, DRIVER_SOCKET = 3 };

static struct {
    us_zygote_options options;
    us_channel driver;   /* a child zygote only writes on it */
    us_channel requests; /* from system_server */
    int own_link;        /* a child zygote's; it closes when the driver lets go */
    int usap_requests, usap_reports[2];
    pid_t usaps[USAP_POOL_SIZE];
} zygote;

static const char *value_of(const us_strings *arguments, const char *prefix)
{
    US_EACH(argument, *arguments) {
        if (us_starts_with(*argument, prefix))
            return *argument + strlen(prefix);
    }
    return NULL;
}

static void close_if_open(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

static void close_own_sockets(void)
{
    close_if_open(&zygote.requests.socket);
    close_if_open(&zygote.own_link);
    close_if_open(&zygote.usap_requests);
    close_if_open(&zygote.usap_reports[0]);
    close_if_open(&zygote.usap_reports[1]);
}

static void announce(pid_t pid, pid_t parent, int link)
{
    const us_frame forked = {.kind = US_FRAME_FORKED, .code = (uint32_t)parent, .pid = pid};
    us_socket_send(zygote.driver.socket, &forked, sizeof forked, link);
    close(link);
}

/* Gives the child its end of a link to the driver, and the driver the other. */
static pid_t fork_linked(int *link)
{
    int sockets[2];
    if (!us_socket_pair(sockets))
        return -1;
    const pid_t pid = us_fork_tied();
    *link = sockets[0];
    if (pid > 0)
        announce(pid, getpid(), sockets[1]);
    else
        close(sockets[1]);
    if (pid != 0)
        close(sockets[0]);
    return pid;
}

static void join(const char *name, int link)
{
    close_own_sockets();
    close(zygote.driver.socket);
    signal(SIGCHLD, SIG_DFL);
    us_process_join(name, link);
}

static _Noreturn void end_main(void)
{
    us_process_die_of(
        us_thrown() ? us_catch()
                    : us_exception_new(US_RUNTIME_EXCEPTION, NULL, "Main thread loop unexpectedly exited"));
}

static _Noreturn void become_app(const us_strings *arguments, int link)
{
    const char *name = value_of(arguments, "--nice-name="), *folder = value_of(arguments, "--app-data-dir=");
    const char *seq = value_of(arguments, "seq=");
    join(name ? name : "<pre-initialized>", link);
    zygote.options.app_main(folder && strchr(folder, '/') ? strrchr(folder, '/') + 1 : "",
                            seq ? strtoll(seq, NULL, 10) : 0);
    end_main();
}

static void send_int(int socket, int32_t value, size_t padding)
{
    const uint32_t reply[2] = {htonl((uint32_t)value), 0};
    us_socket_send(socket, reply, sizeof(int32_t) + padding, -1);
}

/* An unspecialised app process: it waits for a request of its own, and answers with its pid alone. */
static _Noreturn void run_usap(int32_t place)
{
    char request[8192];
    close_if_open(&zygote.requests.socket);
    const ssize_t size = recv(zygote.usap_requests, request, sizeof request - 1, 0);
    int sockets[2];
    if (size <= 0)
        _exit(0);
    request[size] = '\0';
    us_strings arguments = {0};
    us_socket_send(zygote.usap_reports[1], &place, sizeof place, -1);
    if (!us_zygote_decode(request, &arguments) || !us_socket_pair(sockets)) {
        send_int(zygote.usap_requests, -1, 0);
        _exit(1);
    }
    announce(getpid(), getppid(), sockets[1]);
    send_int(zygote.usap_requests, getpid(), 0);
    become_app(&arguments, sockets[0]);
}

static void fill_usap_pool(void)
{
    int32_t taken;
    while (recv(zygote.usap_reports[0], &taken, sizeof taken, MSG_DONTWAIT) == sizeof taken)
        zygote.usaps[taken] = 0;
    for (int32_t place = 0; place < USAP_POOL_SIZE; place++) {
        if (zygote.usaps[place] <= 0 && (zygote.usaps[place] = us_fork_tied()) == 0)
            run_usap(place);
    }
}

/* Those that wait were forked before a control message, and do not know of it. */
static void empty_usap_pool(void)
{
    fill_usap_pool();
    for (size_t place = 0; place < USAP_POOL_SIZE; place++) {
        if (zygote.usaps[place] > 0 && kill(zygote.usaps[place], SIGKILL) == 0)
            waitpid(zygote.usaps[place], NULL, 0);
        zygote.usaps[place] = 0;
    }
}

static void become_child_zygote(const char *name, int requests, int link)
{
    close_own_sockets();
    prctl(PR_SET_NAME, name);
    zygote.requests = (us_channel){.socket = requests};
    zygote.own_link = link;
}

static void serve_request(const us_strings *arguments)
{
    if (arguments->count == 1 && us_streq(arguments->items[0], "--query-abi-list")) {
        send_int(zygote.requests.socket, (int32_t)strlen(US_ABI), 0);
        us_socket_send(zygote.requests.socket, US_ABI, strlen(US_ABI), -1);
        return;
    }
    int link, child_requests = us_channel_take_descriptor(&zygote.requests);
    const pid_t pid = fork_linked(&link);
    if (pid == 0 && value_of(arguments, "--start-child-zygote")) {
        become_child_zygote(value_of(arguments, "--nice-name="), child_requests, link);
        return;
    }
    if (pid == 0)
        become_app(arguments, link);
    close_if_open(&child_requests);
    send_int(zygote.requests.socket, pid, 1);
}

static bool serve_requests(void)
{
    us_channel *requests = &zygote.requests;
    if (us_channel_fill(requests, true) == US_CHANNEL_CLOSED)
        return false;
    us_strings arguments = {0};
    requests->consumed = us_zygote_decode(us_text_string(&requests->input), &arguments);
    if (requests->consumed)
        serve_request(&arguments);
    us_strings_free(&arguments);
    return true;
}

static bool serve_driver(void)
{
    us_frame frame;
    const char *payload;
    const us_channel_result result = us_channel_receive(&zygote.driver, true, &frame, &payload);
    if (result != US_CHANNEL_OK)
        return result == US_CHANNEL_LATER;
    us_parcel *message = us_parcel_from(payload, frame.size);
    if (zygote.usap_requests >= 0)
        empty_usap_pool();
    zygote.options.control(message);
    us_exception *failure = us_catch();
    us_parcel_assign(message, NULL, 0);
    if (failure)
        us_parcel_write_exception(message, failure);
    us_channel_queue(&zygote.driver,
                     (us_frame){.kind = US_FRAME_REPLY, .code = failure ? US_CALL_THREW : US_CALL_OK},
                     message->bytes.bytes, message->bytes.length);
    us_exception_free(failure);
    us_parcel_free(message);
    return us_channel_flush(&zygote.driver, -1);
}

static _Noreturn void run_select_loop(void)
{
    for (bool open = true; open;) {
        if (zygote.usap_requests >= 0)
            fill_usap_pool();
        const bool is_child = zygote.own_link >= 0;
        struct pollfd sockets[] = {{is_child ? zygote.own_link : zygote.driver.socket, POLLIN, 0},
                                   {zygote.requests.socket, POLLIN, 0},
                                   {zygote.usap_reports[0], POLLIN, 0}};
        if (poll(sockets, US_COUNT(sockets), -1) < 0)
            open = errno == EINTR;
        else if (sockets[0].revents)
            open = !is_child && serve_driver();
        else if (sockets[1].revents && !serve_requests())
            close_if_open(&zygote.requests.socket);
    }
    /* The driver has killed the children. One that it could not reach dies with this process. */
    alarm(2);
    while (wait(NULL) > 0 || errno == EINTR)
        ;
    _exit(0);
}

static void fork_system_server(void)
{
    int primary[2], pool[2] = {-1, -1}, link;
    if (!us_socket_pair(primary) ||
        (zygote.options.usap_pool && (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, pool) != 0 ||
                                      !us_socket_pair(zygote.usap_reports))))
        _exit(1);
    zygote.requests.socket = primary[0];
    zygote.usap_requests = pool[0];
    const pid_t pid = fork_linked(&link);
    if (pid < 0)
        _exit(1);
    if (pid == 0) {
        us_zygote_process_connect(primary[1], pool[1]);
        join("system_server", link);
        zygote.options.system_main();
        end_main();
    }
    close(primary[1]);
    close_if_open(&pool[1]);
}

/* Leaves the shell's descriptors, standard input and signal handlers behind. Ctrl-C is the shell's to handle.
 */
static void detach_from_shell(int socket)
{
    const int kept = fcntl(socket, F_DUPFD, DRIVER_SOCKET + 1);
    dup3(kept, DRIVER_SOCKET, O_CLOEXEC);
    closefrom(DRIVER_SOCKET + 1);
    const int nothing = open("/dev/null", O_RDONLY);
    if (nothing > STDIN_FILENO) {
        dup2(nothing, STDIN_FILENO);
        close(nothing);
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (int number = 1; number < SIGRTMIN; number++)
        signal(number, number == SIGINT || number == SIGPIPE || number == SIGCHLD ? SIG_IGN : SIG_DFL);
    prctl(PR_SET_NAME, "zygote");
}

int32_t us_zygote_start(const us_zygote_options *options, int *socket, us_exception **error)
{
    int sockets[2];
    if (!us_socket_pair(sockets))
        return us_fail(error, US_IO_EXCEPTION, "cannot start the zygote: %s", strerror(errno));
    fflush(NULL);
    const pid_t pid = us_fork_tied();
    if (pid < 0) {
        us_fail(error, US_IO_EXCEPTION, "cannot start the zygote: %s", strerror(errno));
        close(sockets[0]);
    }
    if (pid != 0) {
        close(sockets[1]);
        *socket = sockets[0];
        return pid < 0 ? 0 : pid;
    }

    close(sockets[0]);
    detach_from_shell(sockets[1]);
    zygote.options = *options;
    zygote.driver.socket = DRIVER_SOCKET;
    zygote.own_link = zygote.usap_reports[0] = zygote.usap_reports[1] = -1;
    us_process_preload(options->events);
    us_process_set_control_handler(options->control);
    options->preload();
    fork_system_server();
    run_select_loop();
}

void us_zygote_wait(int32_t pid)
{
    while (waitpid(pid, NULL, 0) < 0 && errno == EINTR)
        ;
}
