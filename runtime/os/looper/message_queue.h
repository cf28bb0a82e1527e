/* What looper.c and handler.c share. Threads take turns, so a queue needs no lock. */
#ifndef US_OS_LOOPER_MESSAGE_QUEUE_H
#define US_OS_LOOPER_MESSAGE_QUEUE_H

#include "os/looper/looper.h"
#include "os/looper/thread.h"
#include "os/objects/object.h"

/* One without a target is a sync barrier, with its token in arg1. */
typedef struct us_queued_message {
    us_message message;
    struct us_queued_message *next;
    int64_t id; /* in a trace */
    bool in_use;
} us_queued_message;

typedef struct us_idler {
    us_idle_handler handler;
    void *data;
} us_idler;

struct us_looper {
    us_thread *thread;
    us_queued_message *head;
    US_VECTOR(us_idler) idlers;
    void (*print)(const char *line, void *data);
    void *print_data;
    int32_t barriers;
    bool quitting, waiting;
};

struct us_handler {
    us_object object;
    us_class own_class;
    us_looper *looper;
    us_handler_callback *callback;
    void (*handle)(us_handler *self, us_message *message);
    void *data;
    const us_message_decoder *decoder;
};

void us_looper_enqueue(us_looper *looper, us_message *message);
void us_message_recycle(us_message *message);

/* A new string: "Handler (class) {hex}". */
char *us_handler_to_string(us_handler *handler);

#endif
