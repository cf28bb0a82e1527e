/* The log, and what a process knows of itself. */
#ifndef UNDERSTUDY_LOG_H
#define UNDERSTUDY_LOG_H

#include <understudy/exception.h>

/* One line in logcat, at level I. Safe on any thread. */
void us_log(const char *tag, const char *format, ...) US_PRINTF(2, 3);

/* `level` is one of 'V', 'D', 'I', 'W', 'E' and 'F'. */
void us_log_at(char level, const char *tag, const char *format, ...) US_PRINTF(3, 4);

/* Logs `message` (if any), then the exception and its causes, and puts it into the trace. */
void us_log_exception(char level, const char *tag, const char *message, const us_exception *exception);

/* Puts a `lifecycle` event into the trace, for a callback that the caller is about to make. */
void us_trace_lifecycle(const char *package, const char *class_name, const char *callback);

int32_t us_api_level(void);
const char *us_process_name(void); /* the name that the zygote was asked for */
int32_t us_process_pid(void);
int32_t us_process_uid(void); /* Android's uid; the real one stays the user's */

/* Process.killProcess(Process.myPid()). It does not return. */
void us_process_kill_self(void);

#endif
