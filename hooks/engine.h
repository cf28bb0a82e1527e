/* What every part of the engine needs: its lock, its memory and its last error. */
#ifndef US_HOOKS_ENGINE_H
#define US_HOOKS_ENGINE_H

#include <stdarg.h>
#include <understudy/hook_host.h>

/* One lock guards all changes. It nests, as the engine may call a function that is hooked. Calls never take
 * it. */
void us_engine_lock(void);
void us_engine_unlock(void);

/* Zeroed memory that is never freed, for whatever a call on another thread may still be reading. */
void *us_engine_keep(size_t size);
char *us_engine_keep_text(const char *text);

/* Passes on what an allocator returned; aborts if that is NULL. */
void *us_engine_allocated(void *memory);

char *us_engine_format(const char *format, ...) US_PRINTF(1, 2);
char *us_engine_format_list(const char *format, va_list arguments) US_PRINTF(1, 0);

/* Sets us_hook_error() and returns `code`. The arguments may include the previous error. */
int us_engine_fail(int code, const char *format, ...) US_PRINTF(2, 3);

/* Copies us_hook_error() to `error`, if that is not NULL. Returns NULL. */
void *us_engine_export_error(char **error);

#define US_PUBLISH(pointer, value) __atomic_store_n(&(pointer), (value), __ATOMIC_RELEASE)

#endif
