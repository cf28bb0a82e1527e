/* `logcat`. */
#include "device/commands/commands.h"

#include "os/events/logcat.h"

typedef struct request {
    bool dumps, clears, silent;
    us_logcat_form form;
    us_text filter;
} request;

static bool read_request(const char *const *words, request *asked)
{
    for (; *words; words++) {
        if (us_streq(*words, "-d")) {
            asked->dumps = true;
        } else if (us_streq(*words, "-c")) {
            asked->clears = true;
        } else if (us_streq(*words, "-s")) {
            asked->silent = true;
        } else if (us_streq(*words, "-v")) {
            if (!words[1] || !us_logcat_find_form(*++words, &asked->form)) {
                us_shell_error("logcat: -v needs one of " US_LOGCAT_FORMS);
                return false;
            }
        } else if (**words != '-' && us_logcat_is_filter(*words)) {
            us_text_printf(&asked->filter, "%s ", *words);
        } else {
            us_shell_error("logcat: '%s' is neither -d, -c, -s, -v nor a TAG:LEVEL rule", *words);
            return false;
        }
    }
    if (!asked->dumps && !asked->clears)
        us_shell_error("logcat needs -d or -c: without them it would never return");
    return asked->dumps || asked->clears;
}

void us_shell_logcat(us_shell_call *call, us_device *device)
{
    const char *const *arguments = call->arguments;
    request asked = {0};
    if (read_request(arguments, &asked)) {
        us_text_add(&asked.filter, asked.silent ? "*:S" : "");
        for (size_t i = 0; asked.dumps && i < device->log_count; i++) {
            const us_event *event = &device->log[(device->log_first + i) % US_LOG_CAPACITY].event;
            if (!us_logcat_passes(event, us_text_string(&asked.filter)))
                continue;
            char *lines = us_logcat_format_as(event, asked.form, false);
            us_shell_out("%s", lines);
            us_free(lines);
        }
        if (asked.clears)
            us_device_clear_log(device);
    }
    us_text_free(&asked.filter);
}
