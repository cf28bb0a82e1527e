#include "hooks/engine.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_SIZE = 16 * 1024, ERROR_SIZE = 1024 };

typedef struct block {
    struct block *previous;
    size_t used, capacity;
    max_align_t bytes[];
} block;

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local unsigned lock_depth;
static _Thread_local char last_error[ERROR_SIZE];
static block *newest_block;

/* A child must not inherit the lock from a thread that it does not have. */
static void hold_lock_across_forks(void)
{
    pthread_atfork(us_engine_lock, us_engine_unlock, us_engine_unlock);
}

void us_engine_lock(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (lock_depth++ > 0)
        return;
    pthread_once(&once, hold_lock_across_forks);
    pthread_mutex_lock(&mutex);
}

void us_engine_unlock(void)
{
    if (--lock_depth == 0)
        pthread_mutex_unlock(&mutex);
}

void *us_engine_allocated(void *memory)
{
    if (!memory) {
        fputs("out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *us_engine_keep(size_t size)
{
    size = (size + _Alignof(max_align_t) - 1) & ~(_Alignof(max_align_t) - 1);
    us_engine_lock();
    if (!newest_block || newest_block->capacity - newest_block->used < size) {
        const size_t capacity = size > BLOCK_SIZE ? size : BLOCK_SIZE;
        block *fresh = us_engine_allocated(malloc(sizeof *fresh + capacity));
        *fresh = (block){.previous = newest_block, .capacity = capacity};
        newest_block = fresh;
    }
    void *memory = (char *)newest_block->bytes + newest_block->used;
    newest_block->used += size;
    us_engine_unlock();
    return memset(memory, 0, size);
}

char *us_engine_keep_text(const char *text)
{
    const size_t size = strlen(text) + 1;
    return memcpy(us_engine_keep(size), text, size);
}

char *us_engine_format_list(const char *format, va_list arguments)
{
    char *text = NULL;
    return us_engine_allocated(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *us_engine_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = us_engine_format_list(format, arguments);
    va_end(arguments);
    return text;
}

int us_engine_fail(int code, const char *format, ...)
{
    char sentence[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    memcpy(last_error, sentence, strlen(sentence) + 1);
    return code;
}

const char *us_hook_error(void)
{
    return last_error;
}

void *us_engine_export_error(char **error)
{
    if (error)
        *error = us_engine_allocated(strdup(last_error));
    return NULL;
}
