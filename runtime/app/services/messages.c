/* The system's calls about services, on their way through H. */
#include "app/services/service.h"

#include "base/words.h"

static void finalize(void *instance)
{
    us_service_data *data = instance;
    us_binder_unref(data->token);
    us_intent_free(data->intent);
}

static const us_field_info fields[] = {US_OWNED_FIELD(BINDER, US_ALL, token, us_service_data, token),
                                       US_FIELD(US_ALL, info, us_service_data, info),
                                       US_INTENT_FIELD(US_ALL, intent, us_service_data, intent),
                                       {0}};
static const us_field_info args_fields[] = {US_INTENT_FIELD(US_ALL, args, us_service_data, intent), {0}};

us_base_class us_service_data_class = {
    .type = {.name = "android.app.ActivityThread$CreateServiceData", .fields = fields, .finalize = finalize},
    .size = sizeof(us_service_data),
    .kind = US_NOT_A_COMPONENT,
    .ending = "CreateServiceData"};
US_REGISTER_BASE_CLASS(us_service_data_class);

static const us_class args_class = {.name = "android.app.ActivityThread$ServiceArgsData",
                                    .parent = &us_service_data_class.type,
                                    .fields = args_fields};
static const us_class bind_class = {.name = "android.app.ActivityThread$BindServiceData",
                                    .parent = &us_service_data_class.type};

static us_service_data *new_data(const us_class *type, us_binder *token, const us_intent *intent)
{
    us_service_data *data = us_instance_new(type);
    data->token = us_binder_ref(token);
    data->intent = us_intent_copy(intent);
    return data;
}

us_service_data *us_service_data_new(us_binder *token, const us_component *info)
{
    us_service_data *data = new_data(&us_service_data_class.type, token, NULL);
    data->info = info;
    return data;
}

void us_application_thread_scheduleCreateService(us_binder *self, us_binder *token, const us_component *info)
{
    (void)self;
    us_h_post(US_H_CREATE_SERVICE, us_service_data_new(token, info), us_release, 0);
}

void us_application_thread_scheduleServiceArgs(us_binder *self, us_binder *token, bool task_removed,
                                               int32_t start_id, int32_t flags, const us_intent *intent)
{
    (void)self;
    us_service_data *data = new_data(&args_class, token, intent);
    data->task_removed = task_removed;
    data->start_id = start_id;
    data->flags = flags;
    us_h_post(US_H_SERVICE_ARGS, data, us_release, 0);
}

void us_application_thread_scheduleBindService(us_binder *self, us_binder *token, const us_intent *intent,
                                               bool rebind)
{
    (void)self;
    us_service_data *data = new_data(&bind_class, token, intent);
    data->rebind = rebind;
    us_h_post(US_H_BIND_SERVICE, data, us_release, 0);
}

void us_application_thread_scheduleUnbindService(us_binder *self, us_binder *token, const us_intent *intent)
{
    (void)self;
    us_h_post(US_H_UNBIND_SERVICE, new_data(&bind_class, token, intent), us_release, 0);
}

void us_application_thread_scheduleStopService(us_binder *self, us_binder *token)
{
    (void)self;
    us_h_post_token(US_H_STOP_SERVICE, token, 0);
}

void us_application_thread_scheduleTimeoutService(us_binder *self, us_binder *token, int32_t start_id)
{
    (void)self;
    us_h_post_token(US_H_TIMEOUT_SERVICE, token, start_id);
}

void us_application_thread_scheduleTimeoutServiceForType(us_binder *self, us_binder *token, int32_t start_id,
                                                         int32_t type)
{
    (void)self;
    us_message *message = us_h_obtain(US_H_TIMEOUT_SERVICE_FOR_TYPE, us_binder_ref(token), us_free_binder);
    message->arg1 = start_id;
    message->arg2 = type;
    us_handler_send(us_thread_state.h, message, 0);
}

void us_application_thread_dumpService(us_binder *self, us_binder *token, const char *const *arguments)
{
    (void)self;
    us_post_dump_request(US_H_DUMP_SERVICE, token, arguments);
}

/* The payload is the class's name, and then its arguments. */
void us_application_thread_runIsolatedEntryPoint(us_binder *self, const char *entry_point,
                                                 const char *const *arguments)
{
    (void)self;
    us_names words = {0};
    US_PUSH(words, entry_point);
    do
        US_PUSH(words, *arguments);
    while (*arguments++);
    us_h_post(US_H_RUN_ISOLATED_ENTRY_POINT, us_words_copy(words.items), us_free, 0);
    US_VECTOR_FREE(words);
}

/* Handling */

#define HANDLER(name, ...) \
    static void handle_##name(us_message *message) \
    { \
        us_service_thread_table.__VA_ARGS__; \
    }

HANDLER(create, handleCreateService(message->obj))
HANDLER(args, handleServiceArgs(message->obj))
HANDLER(bind, handleBindService(message->obj))
HANDLER(unbind, handleUnbindService(message->obj))
HANDLER(stop, handleStopService(message->obj))
HANDLER(timeout, handleTimeoutService(message->obj, message->arg1))
HANDLER(type_timeout, handleTimeoutServiceForType(message->obj, message->arg1, message->arg2))

static void handle_dump(us_message *message)
{
    const us_dump_request *request = message->obj;
    us_service_thread_table.handleDumpService(request->subject, (const char *const *)request->words);
}

static void handle_entry_point(us_message *message)
{
    const char *const *words = message->obj;
    us_service_thread_table.handleRunIsolatedEntryPoint(words[0], words + 1);
    if (!us_thrown())
        us_process_kill_self();
}

static const char *class_with_token(const us_binder *token)
{
    return us_or_null(us_class_name(us_object_class(us_service_with_token(token))));
}

static void describe_create(const us_message *message, us_text *payload)
{
    const us_component *info = ((const us_service_data *)message->obj)->info;
    us_text_printf(payload, "CreateServiceData{className=%s packageName=%s}", info ? info->name : "null",
                   info ? info->package->name : "null");
}

static void describe_args(const us_message *message, us_text *payload)
{
    US_HELD_STRINGS(held);
    const us_service_data *data = message->obj;
    us_text_printf(payload, "ServiceArgsData{startId=%d flags=%d args=%s}", data->start_id, data->flags,
                   us_hold(&held, us_intent_to_string(data->intent)));
}

static void describe_bind(const us_message *message, us_text *payload)
{
    US_HELD_STRINGS(held);
    const us_service_data *data = message->obj;
    us_text_printf(payload, "BindServiceData{%sintent=%s}", data->rebind ? "rebind " : "",
                   us_hold(&held, us_intent_to_string(data->intent)));
}

static void describe_token(const us_message *message, us_text *payload)
{
    us_text_add(payload, class_with_token(message->obj));
}

static void describe_dump(const us_message *message, us_text *payload)
{
    us_text_add(payload, class_with_token(((const us_dump_request *)message->obj)->subject));
}

static void describe_entry_point(const us_message *message, us_text *payload)
{
    us_text_add(payload, *(const char *const *)message->obj);
}

const us_h_kind us_h_create_service_kind = {handle_create, describe_create, true};
const us_h_kind us_h_service_args_kind = {handle_args, describe_args, true};
const us_h_kind us_h_bind_service_kind = {handle_bind, describe_bind, true};
const us_h_kind us_h_unbind_service_kind = {handle_unbind, describe_bind, true};
const us_h_kind us_h_stop_service_kind = {handle_stop, describe_token, true};
const us_h_kind us_h_service_timeout_kind = {handle_timeout, describe_token, true};
const us_h_kind us_h_service_type_timeout_kind = {handle_type_timeout, describe_token, true};
const us_h_kind us_h_dump_service_kind = {handle_dump, describe_dump, true};
const us_h_kind us_h_entry_point_kind = {handle_entry_point, describe_entry_point, true};
