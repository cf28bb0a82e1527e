/* Runs a command on the host, or hands it to system_server. */
#include "device/commands/commands.h"

#include "shell/script.h"
#include "shell/service.h"

static void (*const handlers[])(us_shell_call *call, us_device *device) = {
#define COMMAND(name, usage, summary, on_host, in_system, in_app) on_host,
#include "shell/commands.def"
};

static void write_output(int descriptor, const char *text, void *data)
{
    const us_device *device = data;
    if (device->options.on_output && *text)
        device->options.on_output(descriptor, text, device->options.data);
}

static void count_failure(void *device)
{
    ((us_device *)device)->failures++;
}

static void dispatch_line(us_device *device, const char *const *words)
{
    us_shell_call call;
    if (us_shell_find(words, &call) && handlers[call.command - us_shell_commands])
        handlers[call.command - us_shell_commands](&call, device);
    else if (us_streq(call.program, "plugin")) /* it answers a wrong verb with its own usage */
        us_shell_plugin(&call, device);
    else
        us_shell_ask_system(device->driver, words, false);
}

static bool run_words(us_device *device, const char *line, const char *const *words)
{
    if (!us_device_is_running(device))
        return false;
    const size_t before = device->failures + us_driver_failures(device->driver);
    us_driver_emit(device->driver, US_EVENT_COMMAND, line, NULL);
    us_shell_set_terminal(&(us_shell_terminal){write_output, count_failure, device});
    dispatch_line(device, words);
    us_shell_set_terminal(NULL);
    return before == device->failures + us_driver_failures(device->driver) && us_device_is_running(device);
}

bool us_device_run(us_device *device, const char *const *words)
{
    us_text line = {0};
    for (const char *const *word = words; *word; word++) {
        us_text_add(&line, word == words ? "" : " ");
        us_text_add_shell_word(&line, *word);
    }
    const bool done = !*words || run_words(device, line.bytes, words);
    us_text_free(&line);
    return done;
}

bool us_device_run_line(us_device *device, const char *line)
{
    us_strings words = {0};
    us_exception *error = NULL;
    bool done = us_script_split(line, &words, &error);
    if (!done) {
        us_shell_set_terminal(&(us_shell_terminal){write_output, count_failure, device});
        us_shell_error_from(error);
        us_shell_set_terminal(NULL);
    }
    if (words.count) {
        US_PUSH(words, NULL);
        done = run_words(device, line + strspn(line, " \t"), (const char *const *)words.items);
    }
    us_strings_free(&words);
    return done;
}
