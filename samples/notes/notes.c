/*
 * Every kind of component, across two processes. A broadcast adds a note through the provider, which
 * announces it; the activity hears that, and asks the bound service how many words there are now.
 */
#include <understudy/plugin.h>

#define TAG "Notes"
#define PACKAGE "com.example.notes"
#define NOTES "content://" PACKAGE
#define ACTION_CHANGED PACKAGE ".CHANGED"

enum { MOST_NOTES = 64, COUNT_WORDS = 1 };

/* The process ":store" */

static char *notes[MOST_NOTES];
static int32_t note_count;

static us_uri *provider_insert(us_provider *self, const us_uri *uri, const us_bundle *values)
{
    const char *text = us_bundle_get_string(values, "text");
    if (!text || note_count == MOST_NOTES) {
        us_throw(US_ILLEGAL_ARGUMENT, "%s",
                 text ? "the notebook is full" : "a note needs the column \"text\"");
        return NULL;
    }
    notes[note_count++] = us_strdup(text);
    us_intent *changed = us_intent_new(ACTION_CHANGED);
    us_intent_set_package(changed, PACKAGE);
    US_CALL(context, sendBroadcast, us_provider_context(self), changed, NULL);
    us_intent_free(changed);
    return us_uri_copy(uri);
}

static us_cursor *provider_query(us_provider *self, const us_uri *uri, const char *const *projection,
                                 const char *selection, const char *const *arguments, const char *order)
{
    (void)self, (void)uri, (void)selection, (void)arguments, (void)order;
    static const char *const all_columns[] = {"_id", "text", NULL};
    us_cursor *cursor = us_cursor_new(projection ? projection : all_columns);
    for (int32_t i = 0; i < note_count; i++) {
        us_bundle *row = us_cursor_add_row(cursor);
        us_bundle_put_int(row, "_id", i + 1);
        us_bundle_put_string(row, "text", notes[i]);
    }
    return cursor;
}

static bool counter_on_transact(us_binder *self, int32_t code, us_parcel *data, us_parcel *reply)
{
    (void)self, (void)data;
    int32_t words = 0;
    for (int32_t i = 0; i < note_count; i++) {
        for (const char *at = notes[i]; *at; at++)
            words += *at != ' ' && (at == notes[i] || at[-1] == ' ');
    }
    us_parcel_write_int(reply, words);
    return code == COUNT_WORDS;
}

static us_binder *service_on_bind(us_service *self, const us_intent *intent)
{
    (void)self, (void)intent;
    return us_binder_new(PACKAGE ".ICounter", counter_on_transact, NULL);
}

/* The main process */

static void receiver_on_receive(us_receiver *self, us_context *context, const us_intent *intent)
{
    us_content_resolver *resolver = US_CALL(context, getContentResolver, context);
    us_uri *uri = us_uri_parse(NOTES);
    if (us_intent_get_string(intent, "text")) {
        us_uri_free(US_CALL(content_resolver, insert, resolver, uri, us_intent_extras(intent)));
        if (us_result_is_ordered(us_receiver_result(self)))
            us_result_set(us_receiver_result(self), US_RESULT_OK, "added", NULL);
    }
    us_uri_free(uri);
}

typedef struct main_fields {
    us_service_connection connection; /* its data is the counter, while that is connected */
    us_receiver *on_change;
} main_fields;

static const us_activity_methods main_activity;

static void show_count(us_binder *counter)
{
    us_parcel *reply = us_parcel_new();
    if (counter && us_binder_transact(counter, COUNT_WORDS, NULL, reply))
        us_log(TAG, "%d words", us_parcel_read_int(reply));
    us_exception_free(us_catch()); /* a counter that has died comes back by itself */
    us_parcel_free(reply);
}

static void on_connected(us_service_connection *self, const us_component_name *name, us_binder *counter)
{
    (void)name;
    self->data = counter;
    show_count(counter);
}

static void on_disconnected(us_service_connection *self, const us_component_name *name)
{
    (void)name;
    self->data = NULL;
    us_log(TAG, "the counter has gone");
}

static void on_change(us_receiver *self, us_context *context, const us_intent *intent)
{
    (void)context, (void)intent;
    const main_fields *fields = us_receiver_data(self);
    show_count(fields->connection.data);
}

static void main_on_create(us_activity *self, const us_bundle *state)
{
    US_SUPER(&main_activity, activity, onCreate, self, state);
    us_context *context = us_context_of(self);
    main_fields *fields = us_object_state(self, sizeof *fields);
    fields->connection.onServiceConnected = on_connected;
    fields->connection.onServiceDisconnected = on_disconnected;
    us_intent *counter = us_intent_new_explicit(PACKAGE, PACKAGE ".CounterService");
    US_CALL(context, bindService, context, counter, &fields->connection, US_BIND_AUTO_CREATE);
    us_intent_free(counter);

    fields->on_change = us_receiver_new(on_change, fields);
    us_filter *filter = us_filter_new(ACTION_CHANGED);
    US_CALL(context, registerReceiver, context, fields->on_change, filter, NULL, NULL,
            US_RECEIVER_NOT_EXPORTED);
    us_filter_free(filter);
}

static void main_on_destroy(us_activity *self)
{
    us_context *context = us_context_of(self);
    main_fields *fields = us_object_state(self, sizeof *fields);
    US_CALL(context, unbindService, context, &fields->connection);
    US_CALL(context, unregisterReceiver, context, fields->on_change);
    us_release(fields->on_change);
    US_SUPER(&main_activity, activity, onDestroy, self);
}

static const us_activity_methods main_activity = {.onCreate = main_on_create, .onDestroy = main_on_destroy};
static const us_receiver_methods add_receiver = {.onReceive = receiver_on_receive};
static const us_service_methods counter_service = {.onBind = service_on_bind};
static const us_provider_methods notes_provider = {.insert = provider_insert, .query = provider_query};

int us_app_init(us_app *app)
{
    US_DEFINE_CLASS(app, ".MainActivity", activity, &main_activity);
    US_DEFINE_CLASS(app, ".AddReceiver", receiver, &add_receiver);
    US_DEFINE_CLASS(app, ".CounterService", service, &counter_service);
    US_DEFINE_CLASS(app, ".NotesProvider", provider, &notes_provider);
    return 0;
}
