#include "fuzz/launch/watched_device.h"

#include "os/process/startup.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static bool runs_in(const us_package *package, const char *process)
{
    US_EACH(component, package->components) {
        if (us_streq(component->process, process))
            return true;
    }
    return us_starts_with(process, package->name);
}

static void note_start(us_watched_device *watched, const char *process)
{
    US_EACH(package, watched->subject->installed) {
        if (runs_in(*package, process)) {
            US_REMOVE(watched->running, *package);
            US_PUSH(watched->running, *package);
        }
    }
}

static void note_process(us_watched_device *watched, const us_event *event)
{
    if (us_streq(event->name, "start"))
        note_start(watched, event->process);
    if (watched->fault.place || *watched->stop)
        return;
    const char *suspect = watched->suspect ? watched->suspect : event->process;
    char *reason = us_json_to_string(json_object_get(event->details, "reason"));
    if (us_streq(event->name, "anr")) {
        us_fault_of_hang(&watched->fault, reason ? reason : "", suspect);
    } else if (us_streq(event->name, "crash")) {
        us_app_observer_collect(&watched->sightings);
        us_fault_of_crash(&watched->fault, reason ? reason : "", &watched->sightings, suspect);
    } else if (watched->expects_sanitizer && us_streq(reason, "died")) {
        us_fault_of_exit(&watched->fault, suspect);
    }
    us_free(reason);
}

static void on_event(const us_event *event, void *data)
{
    us_watched_device *watched = data;
    if (event->kind == US_EVENT_PROCESS) {
        note_process(watched, event);
    } else if (event->kind == US_EVENT_LIFECYCLE &&
               (us_streq(event->name, "onCreate") || us_streq(event->name, "onNewIntent"))) {
        US_PUSH(watched->entered, us_json_to_string(json_object_get(event->details, "component")));
    }
}

static void on_output(int descriptor, const char *text, void *data)
{
    us_watched_device *watched = data;
    us_text_add(descriptor == STDOUT_FILENO ? &watched->output : &watched->errors, text);
}

static bool is_app_process(void)
{
    return us_process_name() && !us_process_is_system();
}

/* What an app prints must not get into the report, so the device is born with both outputs shut. */
static us_device *boot_in_silence(const us_device_options *options, bool keeps_errors, us_exception **error)
{
    fflush(NULL);
    const int nothing = open("/dev/null", O_WRONLY | O_CLOEXEC);
    int saved[STDERR_FILENO + 1];
    for (int output = STDOUT_FILENO; output <= STDERR_FILENO; output++) {
        saved[output] = fcntl(output, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        if (saved[output] >= 0 && !(keeps_errors && output == STDERR_FILENO))
            dup2(nothing, output);
    }
    us_device *device = us_device_boot(options, error);
    fflush(NULL);
    for (int output = STDOUT_FILENO; output <= STDERR_FILENO; output++) {
        if (saved[output] >= 0 && dup2(saved[output], output) >= 0)
            close(saved[output]);
    }
    close(nothing);
    return device;
}

static void power_off(us_watched_device *watched)
{
    if (watched->device)
        us_device_shut_down(watched->device);
    watched->device = NULL;
    us_app_observer_stop();
    US_VECTOR_FREE(watched->running);
}

static void boot(us_watched_device *watched)
{
    const us_subject *subject = watched->subject;
    const us_device_options options = {.profile = subject->profile,
                                       .installed = subject->installed.items,
                                       .installed_count = subject->installed.count,
                                       .guests = subject->guests.items,
                                       .guest_count = subject->guests.count,
                                       .plugins = watched->plugins->items,
                                       .plugin_count = watched->plugins->count,
                                       .linked = watched->linked,
                                       .anr_timeout = watched->anr_timeout,
                                       .events =
                                           watched->plugins->count ? US_EVENT_BIT(US_EVENT_LIFECYCLE) : 0,
                                       .on_event = on_event,
                                       .on_output = on_output,
                                       .data = watched};
    power_off(watched);
    if (!us_app_observer_start(is_app_process)) {
        us_fail(&watched->failure, US_IO_EXCEPTION, "cannot share memory with the apps: %s", strerror(errno));
        return;
    }
    watched->device = boot_in_silence(&options, watched->expects_sanitizer, &watched->failure);
    if (watched->device && !us_device_is_running(watched->device) && !*watched->stop)
        us_fail(&watched->failure, US_ILLEGAL_STATE, "the device does not boot: %s",
                watched->fault.summary ? watched->fault.summary : "system_server has died");
}

bool us_watched_device_works(const us_watched_device *watched)
{
    return !watched->failure && !*watched->stop;
}

bool us_watched_device_has_plugins(const us_watched_device *watched)
{
    return watched->plugins->count || watched->has_linked_plugin;
}

void us_watched_device_begin(us_watched_device *watched, const char *suspect)
{
    us_fault_release(&watched->fault);
    us_text_clear(&watched->output);
    us_text_clear(&watched->errors);
    watched->command_failed = false;
    us_strings_free(&watched->entered);
    watched->sightings.read_count = 0;
    watched->suspect = suspect;
}

bool us_watched_device_boot(us_watched_device *watched)
{
    if (us_watched_device_works(watched) && (!watched->device || !us_device_is_running(watched->device)))
        boot(watched);
    return us_watched_device_works(watched);
}

static bool conclude(us_watched_device *watched, bool succeeded)
{
    us_sightings after_crash;
    watched->command_failed |= !succeeded && !watched->fault.place;
    us_app_observer_collect(watched->fault.place && !watched->fault.is_hang ? &after_crash
                                                                            : &watched->sightings);
    return succeeded;
}

bool us_watched_device_run(us_watched_device *watched, const char *line)
{
    return us_watched_device_boot(watched) && conclude(watched, us_device_run_line(watched->device, line));
}

void us_watched_device_reset(us_watched_device *watched)
{
    for (size_t left = watched->running.count;
         left && us_watched_device_works(watched) && us_device_is_running(watched->device); left--) {
        const char *name = watched->running.items[0]->name;
        US_REMOVE_AT(watched->running, 0);
        conclude(watched,
                 us_device_run(watched->device, (const char *const[]){"am", "force-stop", name, NULL}));
    }
}

bool us_watched_device_shut_down(us_watched_device *watched, us_exception **error)
{
    power_off(watched);
    us_watched_device_begin(watched, NULL);
    us_text_free(&watched->output);
    us_text_free(&watched->errors);
    const bool sound = !watched->failure || *watched->stop;
    if (!sound)
        us_fail(error, us_exception_class(watched->failure), "%s", us_exception_message(watched->failure));
    us_exception_free(watched->failure);
    watched->failure = NULL;
    return sound;
}
