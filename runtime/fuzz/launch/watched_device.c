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

static void note_start(us_rig *rig, const char *process)
{
    US_EACH(package, rig->subject->installed) {
        if (runs_in(*package, process)) {
            US_REMOVE(rig->running, *package);
            US_PUSH(rig->running, *package);
        }
    }
}

static void note_process(us_rig *rig, const us_event *event)
{
    if (us_streq(event->name, "start"))
        note_start(rig, event->process);
    if (rig->fault.place || *rig->stop)
        return;
    const char *suspect = rig->suspect ? rig->suspect : event->process;
    char *reason = us_json_to_string(json_object_get(event->details, "reason"));
    if (us_streq(event->name, "anr")) {
        us_fault_of_hang(&rig->fault, reason ? reason : "", suspect);
    } else if (us_streq(event->name, "crash")) {
        us_spy_collect(&rig->sightings);
        us_fault_of_crash(&rig->fault, reason ? reason : "", &rig->sightings, suspect);
    } else if (rig->expects_sanitizer && us_streq(reason, "died")) {
        us_fault_of_exit(&rig->fault, suspect);
    }
    us_free(reason);
}

static void on_event(const us_event *event, void *data)
{
    us_rig *rig = data;
    if (event->kind == US_EVENT_PROCESS) {
        note_process(rig, event);
    } else if (event->kind == US_EVENT_LIFECYCLE &&
               (us_streq(event->name, "onCreate") || us_streq(event->name, "onNewIntent"))) {
        US_PUSH(rig->entered, us_json_to_string(json_object_get(event->details, "component")));
    }
}

static void on_output(int descriptor, const char *text, void *data)
{
    us_rig *rig = data;
    us_text_add(descriptor == STDOUT_FILENO ? &rig->output : &rig->errors, text);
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

static void power_off(us_rig *rig)
{
    if (rig->device)
        us_device_shut_down(rig->device);
    rig->device = NULL;
    us_spy_stop();
    US_VECTOR_FREE(rig->running);
}

static void boot(us_rig *rig)
{
    const us_subject *subject = rig->subject;
    const us_device_options options = {.profile = subject->profile,
                                       .installed = subject->installed.items,
                                       .installed_count = subject->installed.count,
                                       .guests = subject->guests.items,
                                       .guest_count = subject->guests.count,
                                       .plugins = rig->plugins->items,
                                       .plugin_count = rig->plugins->count,
                                       .linked = rig->linked,
                                       .anr_timeout = rig->anr_timeout,
                                       .events = rig->plugins->count ? US_EVENT_BIT(US_EVENT_LIFECYCLE) : 0,
                                       .on_event = on_event,
                                       .on_output = on_output,
                                       .data = rig};
    power_off(rig);
    if (!us_spy_start(is_app_process)) {
        us_fail(&rig->failure, US_IO_EXCEPTION, "cannot share memory with the apps: %s", strerror(errno));
        return;
    }
    rig->device = boot_in_silence(&options, rig->expects_sanitizer, &rig->failure);
    if (rig->device && !us_device_is_running(rig->device) && !*rig->stop)
        us_fail(&rig->failure, US_ILLEGAL_STATE, "the device does not boot: %s",
                rig->fault.summary ? rig->fault.summary : "system_server has died");
}

bool us_rig_works(const us_rig *rig)
{
    return !rig->failure && !*rig->stop;
}

bool us_rig_has_plugins(const us_rig *rig)
{
    return rig->plugins->count || rig->has_linked_plugin;
}

void us_rig_begin(us_rig *rig, const char *suspect)
{
    us_fault_release(&rig->fault);
    us_text_clear(&rig->output);
    us_text_clear(&rig->errors);
    rig->command_failed = false;
    us_strings_free(&rig->entered);
    rig->sightings.read_count = 0;
    rig->suspect = suspect;
}

bool us_rig_boot(us_rig *rig)
{
    if (us_rig_works(rig) && (!rig->device || !us_device_is_running(rig->device)))
        boot(rig);
    return us_rig_works(rig);
}

static bool conclude(us_rig *rig, bool succeeded)
{
    us_sightings after_crash;
    rig->command_failed |= !succeeded && !rig->fault.place;
    us_spy_collect(rig->fault.place && !rig->fault.is_hang ? &after_crash : &rig->sightings);
    return succeeded;
}

bool us_rig_run(us_rig *rig, const char *line)
{
    return us_rig_boot(rig) && conclude(rig, us_device_run_line(rig->device, line));
}

void us_rig_reset(us_rig *rig)
{
    for (size_t left = rig->running.count; left && us_rig_works(rig) && us_device_is_running(rig->device);
         left--) {
        const char *name = rig->running.items[0]->name;
        US_REMOVE_AT(rig->running, 0);
        conclude(rig, us_device_run(rig->device, (const char *const[]){"am", "force-stop", name, NULL}));
    }
}

bool us_rig_shut_down(us_rig *rig, us_exception **error)
{
    power_off(rig);
    us_rig_begin(rig, NULL);
    us_text_free(&rig->output);
    us_text_free(&rig->errors);
    const bool sound = !rig->failure || *rig->stop;
    if (!sound)
        us_fail(error, us_exception_class(rig->failure), "%s", us_exception_message(rig->failure));
    us_exception_free(rig->failure);
    rig->failure = NULL;
    return sound;
}
