/* The device's log buffer. */
#include "device/state.h"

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
