/*
 * Exceptions are values: a Java class name, the platform's message and a cause.
 *
 * A function without side effects on the system returns one through `us_exception **error`.
 * Framework code and hooks throw as JNI code does: us_throw() makes the exception pending on the
 * thread, the function returns zero, and its caller asks us_thrown().
 */
#ifndef UNDERSTUDY_EXCEPTION_H
#define UNDERSTUDY_EXCEPTION_H

#include <understudy/types.h>

typedef struct us_exception us_exception;

#define US_ILLEGAL_ARGUMENT "java.lang.IllegalArgumentException"
#define US_ILLEGAL_STATE "java.lang.IllegalStateException"
#define US_IO_EXCEPTION "java.io.IOException"
#define US_NULL_POINTER "java.lang.NullPointerException"
#define US_RUNTIME_EXCEPTION "java.lang.RuntimeException"
#define US_SECURITY_EXCEPTION "java.lang.SecurityException"

/* Takes over `cause`. It and `format` may be NULL. */
us_exception *us_exception_new(const char *class_name, us_exception *cause, const char *format, ...)
    US_PRINTF(3, 4);
void us_exception_free(us_exception *exception);

const char *us_exception_class(const us_exception *exception);
const char *us_exception_message(const us_exception *exception); /* or NULL */
const us_exception *us_exception_cause(const us_exception *exception);
const char *us_exception_text(const us_exception *exception); /* "class: message", as toString() */
bool us_exception_is(const us_exception *exception, const char *class_name);

/* Stores a new exception in `*error`, unless `error` is NULL or holds one. Returns false. */
bool us_fail(us_exception **error, const char *class_name, const char *format, ...) US_PRINTF(3, 4);

/* Both replace an exception that is already pending. */
void us_throw(const char *class_name, const char *format, ...) US_PRINTF(2, 3);
void us_rethrow(us_exception *exception);

/* The pending exception, still pending; NULL if there is none. */
const us_exception *us_thrown(void);

/* Takes the pending exception off the thread. The caller frees or rethrows it. */
us_exception *us_catch(void);

#endif
