/* The device's log buffer, and the shell's `logcat`. */
#include "device/state.h"

#include "os/events/logcat.h"

static void drop_oldest(us_device *device)
{
    us_log_line *line = &device->log[device->log_first];
    json_decref(line->event.details);
    us_free(line->strings);
    device->log_first = (device->log_first + 1) % US_LOG_CAPACITY;
    device->log_count--;
}

void us_device_keep_log(us_device *device, const us_event *event)
{
    if (device->log_count == US_LOG_CAPACITY)
        drop_oldest(device);
    us_log_line *line = &device->log[(device->log_first + device->log_count++) % US_LOG_CAPACITY];
    line->event = *event;
    json_incref(event->details);
    char *next = line->strings =
        us_alloc(strlen(event->process) + strlen(event->thread) + strlen(event->name) + 3);
    const char **const fields[] = {&line->event.process, &line->event.thread, &line->event.name};
    for (size_t i = 0; i < US_COUNT(fields); i++) {
        const char *borrowed = *fields[i];
        *fields[i] = next;
        next = stpcpy(next, borrowed) + 1;
    }
}

void us_device_clear_log(us_device *device)
{
    while (device->log_count)
        drop_oldest(device);
}

typedef struct request {
    bool dumps, clears, silent;
    us_logcat_form form;
    us_text filter;
} request;

static bool read_request(us_device *device, const char *const *words, request *asked)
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
                us_device_fail(device, "logcat: -v needs one of " US_LOGCAT_FORMS);
                return false;
            }
        } else if (**words != '-' && us_logcat_is_filter(*words)) {
            us_text_printf(&asked->filter, "%s ", *words);
        } else {
            us_device_fail(device, "logcat: '%s' is neither -d, -c, -s, -v nor a TAG:LEVEL rule", *words);
            return false;
        }
    }
    if (!asked->dumps && !asked->clears)
        us_device_fail(device, "logcat needs -d or -c: without them it would never return");
    return asked->dumps || asked->clears;
}

void us_device_logcat(us_device *device, const char *const *arguments)
{
    request asked = {0};
    if (read_request(device, arguments, &asked)) {
        us_text_add(&asked.filter, asked.silent ? "*:S" : "");
        for (size_t i = 0; asked.dumps && i < device->log_count; i++) {
            const us_event *event = &device->log[(device->log_first + i) % US_LOG_CAPACITY].event;
            if (!us_logcat_passes(event, us_text_string(&asked.filter)))
                continue;
            char *lines = us_logcat_format_as(event, asked.form, false);
            us_device_print(device, "%s", lines);
            us_free(lines);
        }
        if (asked.clears)
            us_device_clear_log(device);
    }
    us_text_free(&asked.filter);
}
