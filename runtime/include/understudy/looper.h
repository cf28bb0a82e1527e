/* Looper, MessageQueue, Handler and HandlerThread. */
#ifndef UNDERSTUDY_LOOPER_H
#define UNDERSTUDY_LOOPER_H

#include <understudy/object.h>
#include <understudy/thread.h>

typedef struct us_looper us_looper;   /* with its MessageQueue */
typedef struct us_handler us_handler; /* an object; its field mCallback holds a us_handler_callback */

/* Made by us_message_obtain() alone. Sending hands it over; it is freed once handled or removed. */
typedef struct us_message {
    int32_t what, arg1, arg2;
    bool asynchronous; /* passes sync barriers */
    void *obj;
    void (*free_obj)(void *obj); /* called with the message's end, if set */
    us_runnable callback;        /* a posted runnable, which gets `obj` */
    us_handler *target;
    int64_t when;
} us_message;

/* Handler.Callback. True means handled: handleMessage is then not called. */
typedef struct us_handler_callback {
    bool (*handleMessage)(struct us_handler_callback *self, us_message *message);
    void *data;
} us_handler_callback;

/* True keeps it for the next idle moment. */
typedef bool (*us_idle_handler)(void *data);

#define US_HANDLER_METHODS(M) \
    M(US_ALL, bool, sendMessageAtTime, (us_handler * self, us_message * message, int64_t when)) \
    M(US_ALL, void, dispatchMessage, (us_handler * self, us_message * message)) \
    M(US_ALL, void, handleMessage, (us_handler * self, us_message * message))
US_DECLARE_TABLE(handler, US_HANDLER_METHODS);

us_looper *us_looper_prepare(void);
us_looper *us_looper_main(void);
us_looper *us_looper_current(void); /* NULL on a thread without one */

/* Returns after us_looper_quit(), or with the exception that a message left pending. */
void us_looper_loop(void);
void us_looper_quit(us_looper *looper);

/* NULL turns it off. */
void us_looper_set_message_logging(us_looper *looper, void (*print)(const char *line, void *data),
                                   void *data);

void us_looper_add_idle_handler(us_looper *looper, us_idle_handler handler, void *data);
void us_looper_remove_idle_handler(us_looper *looper, us_idle_handler handler, void *data);
int32_t us_looper_post_sync_barrier(us_looper *looper);
void us_looper_remove_sync_barrier(us_looper *looper, int32_t token);

/* Starts a HandlerThread. Its looper lives as long as the process. */
us_looper *us_handler_thread_start(const char *name);

/* A NULL `looper` means this thread's. `class_name` and `handle` may be NULL. */
us_handler *us_handler_new(us_looper *looper, const char *class_name,
                           void (*handle)(us_handler *self, us_message *message), void *data);
void us_handler_free(us_handler *handler); /* with its waiting messages */
void *us_handler_data(const us_handler *handler);
us_looper *us_handler_looper(const us_handler *handler);

us_message *us_message_obtain(int32_t what, void *obj);
bool us_handler_send(us_handler *handler, us_message *message, int64_t delay);
bool us_handler_post(us_handler *handler, us_runnable run, void *data, int64_t delay);

/* A NULL `obj` or `data` matches any. */
void us_handler_remove_messages(us_handler *handler, int32_t what, const void *obj);
void us_handler_remove_callbacks(us_handler *handler, us_runnable run, const void *data);
bool us_handler_has_messages(const us_handler *handler, int32_t what, const void *obj);

/* "LAUNCH_ACTIVITY", if the message's handler names its codes; else NULL. */
const char *us_message_name(const us_message *message);

/* A new string: the name and the decoded payload. */
char *us_message_describe(const us_message *message);

#endif
