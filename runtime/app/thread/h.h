/* ActivityThread.H, the main thread's handler. */
#ifndef US_APP_THREAD_H_H
#define US_APP_THREAD_H_H

#include "base/profile.h"
#include "base/text.h"
#include "interfaces/transaction.h"

#include <understudy/looper.h>

typedef enum us_h_message {
#define H(name, ...) US_H_##name,
#include "app/thread/h_messages.def"
#undef H
    US_H_MESSAGE_COUNT
} us_h_message;

/* How messages of one kind are handled and shown. h_messages.def names us_h_NAME_kind. */
typedef struct us_h_kind {
    void (*handle)(us_message *message);
    void (*describe)(const us_message *message, us_text *payload); /* may be NULL */
    bool has_object; /* so `am send-message` cannot make one up */
} us_h_kind;

typedef struct us_h_entry {
    const char *name, *handler;
    const us_number_change *codes;
    bool asynchronous;
    const us_h_kind *kind;
} us_h_entry;

extern const us_h_entry us_h_entries[US_H_MESSAGE_COUNT];

int32_t us_h_code_on(const us_h_entry *entry, const us_profile *profile); /* 0 if the level lacks it */
bool us_h_is_only_logged(const us_h_entry *entry);

us_handler *us_h_new(void);
bool us_h_has(us_h_message message); /* on this level */

/* `free_obj`, if any, gets `obj` once the message has been handled or dropped. */
us_message *us_h_obtain(us_h_message message, void *obj, void (*free_obj)(void *obj));
void us_h_post(us_h_message message, void *obj, void (*free_obj)(void *obj), int32_t arg1);

void us_h_post_token(us_h_message message, us_binder *token, int32_t arg1);

/* For `am send-message`. A name that will not do fails the shell's command. */
void us_h_post_named(const char *name, int32_t arg1);

/* Before 28: posts the message that stands for a transaction's item. It takes over the transaction. */
void us_h_post_item(us_transaction *transaction);

/* What an item does, on every level. postExecute's report to the system follows it. */
void us_client_transaction_item_execute(us_transaction_item *item);
void us_client_transaction_item_postExecute(us_transaction_item *item);

#endif
