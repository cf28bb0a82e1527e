/* Log events as logcat prints them. */
#ifndef US_OS_EVENTS_LOGCAT_H
#define US_OS_EVENTS_LOGCAT_H

#include "os/events/event.h"

/* The first three are logcat's own. The last is like `brief`, with the process's name in place of its id. */
#define US_LOGCAT_FORMS "threadtime|brief|tag|name"
typedef enum us_logcat_form {
    US_LOGCAT_THREADTIME,
    US_LOGCAT_BRIEF,
    US_LOGCAT_TAG,
    US_LOGCAT_NAME
} us_logcat_form;

/* False if `name` is none of US_LOGCAT_FORMS. */
bool us_logcat_find_form(const char *name, us_logcat_form *form);

/* A filter is logcat's: "TAG:LEVEL" rules between spaces or commas, with `*` for all other tags. */
bool us_logcat_is_filter(const char *filter);
bool us_logcat_passes(const us_event *event, const char *filter);

/*
 * A new string: each line of the message, with a prefix, its control characters escaped, and a newline.
 * The device's clock starts at 01-01 00:00.
 */
char *us_logcat_format_as(const us_event *event, us_logcat_form form, bool colour);

#endif
