#include "device/plugins/control.h"

#include "device/plugins.h"
#include "device/plugins/modules.h"
#include "os/binder/parcel.h"
#include "os/process/startup.h"
#include "shell/output.h"

#include <understudy/looper.h>

enum { PUT_PLUGIN = US_CONTROL_FIRST_OF_CODE, REMOVE_PLUGIN, DESCRIBE_PLUGIN };

typedef struct change {
    int32_t kind;
    const char *name;
    us_parcel *data;
    us_exception *error;
    us_condition finished;
    bool has_started, has_finished;
} change;

static us_parcel *new_message(int32_t kind, const char *name)
{
    us_parcel *message = us_parcel_new();
    us_parcel_write_int(message, kind);
    us_parcel_write_string(message, name);
    return message;
}

us_parcel *us_control_put_plugin(const us_roster_entry *entry)
{
    us_parcel *message = new_message(PUT_PLUGIN, entry->spec.name);
    us_parcel_write_string(message, entry->copy);
    /* The boot's modules lie at the same address in every process. */
    us_parcel_write_long(message, entry->copy ? 0 : (int64_t)(intptr_t)entry->module);
    us_parcel_write_string(message, entry->spec.path);
    us_parcel_write_string(message, entry->spec.processes);
    us_parcel_write_int(message, (int32_t)entry->spec.arguments.count);
    US_EACH(argument, entry->spec.arguments)
        us_parcel_write_string(message, *argument);
    return message;
}

us_parcel *us_control_remove_plugin(const char *name)
{
    return new_message(REMOVE_PLUGIN, name);
}

us_parcel *us_control_describe_plugin(const char *name)
{
    return new_message(DESCRIBE_PLUGIN, name);
}

static void put(const char *name, us_parcel *data, us_exception **error)
{
    const char *copy = us_parcel_read_string(data);
    const us_roster_entry *present = us_roster_find(name);
    if (present && us_streq(present->copy, copy))
        return;
    us_module *of_the_boot = (us_module *)(intptr_t)us_parcel_read_long(data);
    us_roster_entry entry = {.module = copy ? us_modules_load_copy(name, copy, error) : of_the_boot};
    if (!entry.module)
        return;
    entry.copy = us_strdup(copy);
    entry.spec.name = us_strdup(name);
    entry.spec.path = us_strdup(us_parcel_read_string(data));
    entry.spec.processes = us_strdup(us_parcel_read_string(data));
    for (size_t left = us_parcel_read_count(data); left > 0; left--)
        US_PUSH(entry.spec.arguments, us_strdup(us_parcel_read_string(data)));
    us_roster_put(entry, error);
}

static void describe(const us_roster_entry *entry)
{
    if (!entry || !us_roster_runs_here())
        return;
    if (us_process_is_system()) {
        us_text line = {0};
        us_text_printf(&line, "%s: %s", entry->spec.name, entry->spec.path);
        US_EACH(argument, entry->spec.arguments)
            us_text_printf(&line, ":%s", *argument);
        if (entry->spec.processes)
            us_text_printf(&line, "@%s", entry->spec.processes);
        us_shell_out("%s\n", line.bytes);
        us_text_free(&line);
    }
    if (entry->running) {
        const size_t count = us_plugin_hook_count(entry->running);
        us_shell_out("  %s: %zu hook%s\n", us_process_name(), count, count == 1 ? "" : "s");
    }
}

static void apply(void *data)
{
    change *self = data;
    self->has_started = true;
    if (self->kind == PUT_PLUGIN)
        put(self->name, self->data, &self->error);
    else
        us_roster_remove(self->name);
    self->has_finished = true;
    if (us_roster_runs_here())
        us_condition_broadcast(&self->finished);
}

/* A plugin starts and ends on the main thread, unless one of its own hooks keeps the message from arriving.
 */
static void apply_on_main_thread(change *self)
{
    static us_handler *handler;
    if (!handler)
        handler = us_handler_new(us_looper_main(), NULL, NULL, NULL);
    us_handler_post(handler, apply, self, 0);
    us_exception_free(us_catch());
    us_condition_wait(&self->finished, 1);
    if (!self->has_started) {
        us_handler_remove_callbacks(handler, apply, self);
        apply(self);
    }
    while (!self->has_finished)
        us_condition_wait(&self->finished, US_FOREVER);
}

void us_device_code_control(us_parcel *data)
{
    data->position = 0;
    change self = {.kind = us_parcel_read_int(data), .data = data};
    self.name = us_parcel_read_string(data);
    if (self.kind == DESCRIBE_PLUGIN)
        describe(us_roster_find(self.name));
    else if (us_roster_runs_here())
        apply_on_main_thread(&self);
    else
        apply(&self);
    if (self.error)
        us_rethrow(self.error);
}
