/* Runs the shell's commands: a few here, and the rest in system_server. */
#include "device/state.h"

#include "device/control_messages.h"
#include "device/plugins.h"
#include "os/binder/parcel.h"
#include "package/load.h"
#include "shell/script.h"

#include <understudy/binder.h>

#include <stdlib.h>
#include <unistd.h>

static const double longest_sleep_seconds = 365.0 * 24 * 60 * 60;

static void write_output(const us_device *device, int descriptor, const char *text)
{
    if (device->options.on_output && *text)
        device->options.on_output(descriptor, text, device->options.data);
}

void us_device_print(const us_device *device, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = us_vformat(format, arguments);
    va_end(arguments);
    write_output(device, STDOUT_FILENO, text);
    us_free(text);
}

void us_device_fail(us_device *device, const char *format, ...)
{
    us_text text = {0};
    us_text_add(&text, "Error: ");
    va_list arguments;
    va_start(arguments, format);
    us_text_vprintf(&text, format, arguments);
    va_end(arguments);
    us_text_add_char(&text, '\n');
    write_output(device, STDERR_FILENO, text.bytes);
    us_text_free(&text);
    device->failures++;
}

static void fail_with(us_device *device, us_exception *error)
{
    const char *message = us_exception_message(error);
    us_device_fail(device, "%s", message ? message : us_exception_class(error));
    us_exception_free(error);
}

static void ask_system(us_device *device, const char *const *words, bool with_package)
{
    us_parcel *data = us_parcel_new();
    int32_t count = 0;
    while (words[count])
        count++;
    us_parcel_write_int(data, count);
    for (int32_t i = 0; i < count; i++)
        us_parcel_write_string(data, words[i]);
    us_parcel_write_int(data, with_package);

    us_address shell;
    us_exception *error = NULL;
    if (!us_driver_find_service(device->driver, "shell", &shell))
        us_device_fail(device, "system_server has not started its shell");
    else if (!us_driver_call(device->driver, shell, US_CODE_SHELL_COMMAND, data, &error))
        fail_with(device, error);
    us_parcel_free(data);
}

static void print_user(const us_device *device, int32_t uid)
{
    enum { FIRST_ISOLATED_UID = 90000 };
    char *user = uid >= FIRST_ISOLATED_UID         ? us_format("u0_i%d", uid - FIRST_ISOLATED_UID)
                 : uid >= US_FIRST_APPLICATION_UID ? us_format("u0_a%d", uid - US_FIRST_APPLICATION_UID)
                 : uid > US_SYSTEM_UID             ? us_format("%d", uid)
                                                   : us_strdup(uid ? "system" : "root");
    us_device_print(device, "%-10s", user);
    us_free(user);
}

/* All processes are listed, so a device's -A and -e change nothing. */
static void list_processes(us_device *device, const char *const *arguments)
{
    for (; *arguments; arguments++) {
        if (**arguments != '-' || (*arguments)[1 + strspn(*arguments + 1, "Aef")]) {
            us_device_fail(device, "ps: unknown argument '%s'", *arguments);
            return;
        }
    }
    us_device_print(device, "%-10s %7s %7s %s\n", "USER", "PID", "PPID", "NAME");
    us_device_print(device, "%-10s %7d %7d %s\n", "root", device->zygote, getpid(), "zygote");
    const us_process_info *process;
    for (size_t i = 0; (process = us_driver_process_at(device->driver, i)); i++) {
        print_user(device, process->uid);
        us_device_print(device, " %7d %7d %s\n", process->pid, process->parent_pid, process->name);
    }
}

static void advance_clock(us_device *device, const char *const *arguments)
{
    static const char units[] = "smhd";
    static const double unit_seconds[] = {1, 60, 3600, 86400};
    char *end = NULL;
    double seconds = *arguments && !arguments[1] ? strtod(*arguments, &end) : -1;
    const bool has_number = end && end != *arguments;
    if (has_number && *end && strchr(units, *end))
        seconds *= unit_seconds[strchr(units, *end++) - units];
    if (has_number && !*end && seconds >= 0 && seconds <= longest_sleep_seconds)
        us_driver_sleep(device->driver, (int64_t)(seconds * 1000 + 0.5));
    else
        us_device_fail(device, "sleep needs one number of seconds, of up to a year; usage: sleep SECONDS");
}

static void change_plugins(us_device *device, const char *const *words)
{
    us_text out = {0}, err = {0};
    if (!us_device_plugin_command(device->driver, words, &out, &err))
        device->failures++;
    write_output(device, STDOUT_FILENO, us_text_string(&out));
    write_output(device, STDERR_FILENO, us_text_string(&err));
    us_text_free(&out);
    us_text_free(&err);
}

/* Reads the file here first, for its warnings, and so that a bad one changes nothing. */
static bool check_package(us_device *device, const char *path, const us_package_options *options)
{
    us_exception *error = NULL;
    us_package *package = us_package_load(path, device->options.profile, options, &error);
    if (!package) {
        if (us_exception_is(error, US_PACKAGE_REFUSED) && us_exception_cause(error))
            us_device_print(device, "Failure [%s]\n", us_exception_text(us_exception_cause(error)));
        fail_with(device, error);
        return false;
    }
    US_EACH(warning, package->warnings) {
        char *line = us_format("Warning: %s\n", *warning);
        write_output(device, STDERR_FILENO, line);
        us_free(line);
    }
    us_package_free(package);
    return true;
}

/* system_server checks the options; here only those that bear on reading the file count. */
static void install(us_device *device, const char *const *words, const char *const *arguments)
{
    us_package_options options = {0};
    const char *path = NULL;
    for (; *arguments; arguments++) {
        if (us_streq(*arguments, "--package-name") && arguments[1])
            options.package_name = *++arguments;
        else if (us_streq(*arguments, "--placeholder") && arguments[1])
            US_PUSH(options.placeholders, *++arguments);
        else if (!arguments[1] && **arguments != '-')
            path = *arguments;
    }
    if (!path) {
        ask_system(device, words, false);
    } else if (check_package(device, path, &options)) {
        us_tell_everyone(device->driver,
                         us_control_add_package(path, options.package_name, &options.placeholders), NULL);
        ask_system(device, words, true);
    }
    US_VECTOR_FREE(options.placeholders);
}

static void dispatch(us_device *device, const char *const *words)
{
    const bool through_cmd = us_streq(words[0], "cmd") && us_streq(words[1], "package");
    const char *const *pm = through_cmd ? words + 2 : us_streq(words[0], "pm") ? words + 1 : NULL;
    if (pm && us_streq(*pm, "install"))
        install(device, words, pm + 1);
    else if (us_streq(*words, "ps"))
        list_processes(device, words + 1);
    else if (us_streq(*words, "sleep"))
        advance_clock(device, words + 1);
    else if (us_streq(*words, "logcat"))
        us_device_logcat(device, words + 1);
    else if (us_streq(*words, "plugin"))
        change_plugins(device, words);
    else
        ask_system(device, words, false);
}

static bool run(us_device *device, const char *line, const char *const *words)
{
    if (!us_device_is_running(device))
        return false;
    const size_t before = device->failures + us_driver_failures(device->driver);
    us_driver_emit(device->driver, US_EVENT_COMMAND, line, NULL);
    dispatch(device, words);
    return before == device->failures + us_driver_failures(device->driver) && us_device_is_running(device);
}

bool us_device_run(us_device *device, const char *const *words)
{
    us_text line = {0};
    for (const char *const *word = words; *word; word++) {
        us_text_add(&line, word == words ? "" : " ");
        us_text_add_shell_word(&line, *word);
    }
    const bool done = !*words || run(device, line.bytes, words);
    us_text_free(&line);
    return done;
}

bool us_device_run_line(us_device *device, const char *line)
{
    us_strings words = {0};
    us_exception *error = NULL;
    bool done = us_script_split(line, &words, &error);
    if (!done)
        fail_with(device, error);
    if (words.count) {
        US_PUSH(words, NULL);
        done = run(device, line + strspn(line, " \t"), (const char *const *)words.items);
    }
    us_strings_free(&words);
    return done;
}
