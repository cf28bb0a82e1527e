/* H: the numbers and names of its messages, and their way to a handler. */
#include "app/thread/h.h"

#include "app/thread/activity_thread.h"
#include "base/json.h"
#include "base/suggest.h"
#include "os/looper/looper.h"
#include "os/process/level.h"
#include "os/process/process.h"
#include "shell/output.h"

/* NOLINTBEGIN(readability-redundant-declaration): several messages share a kind */
#define H(name, asynchronous, handler, kind, ...) extern const us_h_kind us_h_##kind##_kind;
#include "app/thread/h_messages.def"
#undef H
/* NOLINTEND(readability-redundant-declaration) */

enum { NONE };

const us_h_entry us_h_entries[US_H_MESSAGE_COUNT] = {
#define H(name, asynchronous, handler, kind, ...) \
    {#name, #handler, (const us_number_change[])US_HISTORY(__VA_ARGS__), asynchronous, &us_h_##kind##_kind},
#include "app/thread/h_messages.def"
#undef H
};

int32_t us_h_code_on(const us_h_entry *entry, const us_profile *profile)
{
    return US_VALUE_ON(entry->codes, profile->api);
}

static int32_t code_of(const us_h_entry *entry)
{
    return us_h_code_on(entry, us_process_profile());
}

static const us_h_entry *entry_of(int32_t what)
{
    for (size_t i = 0; i < US_H_MESSAGE_COUNT && what; i++) {
        if (code_of(&us_h_entries[i]) == what)
            return &us_h_entries[i];
    }
    return NULL;
}

int32_t us_h_code(const char *name)
{
    for (size_t i = 0; i < US_H_MESSAGE_COUNT; i++) {
        if (us_streq(us_h_entries[i].name, name) && code_of(&us_h_entries[i]))
            return code_of(&us_h_entries[i]);
    }
    return -1;
}

bool us_h_has(us_h_message message)
{
    return code_of(&us_h_entries[message]) != 0;
}

/* One that an app posts to itself at every start carries its package, and is not worth a line. */
static void log_delivery(us_message *message)
{
    const us_h_entry *entry = entry_of(message->what);
    if (!message->obj)
        us_log_at('V', US_THREAD_TAG, "%s reached %s, which has nothing to act on here", entry->name,
                  entry->handler);
}

static void describe_argument(const us_message *message, us_text *payload)
{
    if (message->arg1)
        us_text_printf(payload, "arg1=%d", message->arg1);
}

const us_h_kind us_h_logged_kind = {log_delivery, describe_argument, false};

bool us_h_is_only_logged(const us_h_entry *entry)
{
    return entry->kind == &us_h_logged_kind;
}

static void handle(us_handler *self, us_message *message)
{
    (void)self;
    const us_h_entry *entry = entry_of(message->what);
    if (entry && entry->kind->has_object && !message->obj)
        us_throw(US_NULL_POINTER, "%s has no object", entry->name);
    else if (entry && entry->kind->has_object && entry != &us_h_entries[US_H_BIND_APPLICATION] &&
             entry != &us_h_entries[US_H_RUN_ISOLATED_ENTRY_POINT] && !us_thread_state.instrumentation)
        us_throw(US_NULL_POINTER, "%s needs mInstrumentation, which BIND_APPLICATION sets", entry->name);
    else if (entry)
        entry->kind->handle(message);
}

static const char *name_of(int32_t what)
{
    const us_h_entry *entry = entry_of(what);
    return entry ? entry->name : NULL;
}

static void describe(const us_message *message, us_text *payload)
{
    const us_h_kind *kind = entry_of(message->what)->kind;
    if (kind->describe && (message->obj || !kind->has_object))
        kind->describe(message, payload);
}

static void add_items(const us_message *message, json_t *details)
{
    if (entry_of(message->what) != &us_h_entries[US_H_EXECUTE_TRANSACTION] || !message->obj)
        return;
    json_t *items = json_array();
    US_EACH(item, ((const us_transaction *)message->obj)->items)
        json_array_append_new(items, us_json_string(us_transaction_item_name(*item)));
    json_object_set_new(details, "items", items);
}

us_handler *us_h_new(void)
{
    static const us_message_decoder decoder = {name_of, describe, add_items};
    us_handler *handler = us_handler_new(us_looper_main(), "android.app.ActivityThread$H", handle, NULL);
    us_handler_set_decoder(handler, &decoder);
    return handler;
}

us_message *us_h_obtain(us_h_message message, void *obj, void (*free_obj)(void *obj))
{
    us_message *made = us_message_obtain(code_of(&us_h_entries[message]), obj);
    made->free_obj = free_obj;
    made->asynchronous = us_h_entries[message].asynchronous;
    return made;
}

void us_h_post(us_h_message message, void *obj, void (*free_obj)(void *obj), int32_t arg1)
{
    us_message *made = us_h_obtain(message, obj, free_obj);
    made->arg1 = arg1;
    us_handler_send(us_thread_state.h, made, 0);
}

void us_h_post_named(const char *name, int32_t arg1)
{
    const us_h_entry *entry = entry_of(us_h_code(name));
    if (entry && !entry->kind->has_object) {
        us_h_post((us_h_message)(entry - us_h_entries), NULL, NULL, arg1);
        return;
    }
    us_suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < US_H_MESSAGE_COUNT; i++) {
        if (code_of(&us_h_entries[i]))
            us_suggestion_offer(&suggestion, us_h_entries[i].name);
    }
    if (entry)
        us_shell_error("%s carries an object, so only its own cause can send it", name);
    else
        us_shell_error("API %d has no message %s%s", us_api_level(), name, us_suggestion_hint(&suggestion));
}
