/*
 * An app whose components act out scripts. In each callback a component runs the extra of that name, or else
 * its <meta-data> of that name. A script is statements between `;`. One without spaces may spell them `+`,
 * and `;` as `,`.
 */
#include <understudy/plugin.h>

#include <stdlib.h>
#include <string.h>

#define SAY(...) us_log("t", __VA_ARGS__)
#define VERB(name) (strcmp(verb, name) == 0)

enum { MOST_WORDS = 32, WHO_ARE_YOU = 1 };

typedef struct scene {
    us_context *context;
    us_service *service;
    us_receiver *receiver;
    int32_t answer;
    bool stopped;
} scene;

static int32_t perform(scene stage, const char *script);

static us_service_connection *connections[8];
static size_t connection_count;
static us_receiver *last_receiver;
static us_cursor *open_cursor;
static us_input_stream *open_stream;
static us_binder *client;
static bool client_is_stable;

static const char *shown(const char *text)
{
    return text ? text : "null";
}

static const char *optional(const char *word)
{
    return strcmp(word, "-") == 0 ? NULL : word;
}

static int32_t number(const char *word)
{
    return (int32_t)strtol(word, NULL, 0);
}

static const char *short_name(const char *class_name)
{
    return strrchr(class_name, '.') + 1;
}

static const char *name_of(const void *object)
{
    return short_name(us_class_name(us_object_class(object)));
}

static void say_taking(const char *label, char *text)
{
    if (!us_thrown())
        SAY("%s %s", label, shown(text));
    us_free(text);
}

static int32_t play(scene stage, const void *self, us_component_kind kind, const char *callback,
                    const us_intent *intent)
{
    const us_package *package = US_CALL(context, getApplicationInfo, stage.context);
    const us_component *info = us_package_find(package, kind, us_class_name(us_object_class(self)));
    const char *script = intent ? us_intent_get_string(intent, callback) : NULL;
    return perform(stage, script ? script : us_component_meta_data(info, callback));
}

/* Services */

static bool on_transact(us_binder *self, int32_t code, us_parcel *data, us_parcel *reply)
{
    (void)self, (void)data;
    char *text = us_format("in %s for %d", us_process_name(), us_binder_calling_uid());
    us_parcel_write_string(reply, text);
    us_free(text);
    return code == WHO_ARE_YOU;
}

static int32_t serve(us_service *self, const char *callback, const us_intent *intent, int32_t answer)
{
    return play((scene){us_context_of(self), self, NULL, answer, false}, self, US_SERVICE, callback, intent);
}

static void on_create(us_service *self)
{
    serve(self, "onCreate", NULL, 0);
}

static int32_t on_start_command(us_service *self, const us_intent *intent, int32_t flags, int32_t id)
{
    SAY("%s start %d flags %d %s", name_of(self), id, flags,
        intent ? shown(us_intent_action(intent)) : "no-intent");
    return serve(self, "onStartCommand", intent, us_service_table.onStartCommand(self, intent, flags, id));
}

static us_binder *on_bind(us_service *self, const us_intent *intent)
{
    return serve(self, "onBind", intent, 1) ? us_binder_new("t.IWho", on_transact, NULL) : NULL;
}

static bool on_unbind(us_service *self, const us_intent *intent)
{
    return serve(self, "onUnbind", intent, 0);
}

static void on_rebind(us_service *self, const us_intent *intent)
{
    serve(self, "onRebind", intent, 0);
}

static void on_timeout(us_service *self, int32_t id, int32_t type)
{
    SAY("timeout %d type %#x", id, (unsigned)type);
    serve(self, "onTimeout", NULL, 0);
}

static void on_destroy(us_service *self)
{
    serve(self, "onDestroy", NULL, 0);
}

static void on_connected(us_service_connection *self, const us_component_name *name, us_binder *service)
{
    (void)self;
    us_parcel *reply = us_parcel_new();
    if (us_binder_transact(service, WHO_ARE_YOU, NULL, reply))
        SAY("connected %s %s", short_name(name->class_name), us_parcel_read_string(reply));
    us_exception_free(us_catch());
    us_parcel_free(reply);
}

static void bind_with(us_context *context, const us_intent *intent, int32_t flags, const char *instance)
{
    us_service_connection *connection = US_NEW(us_service_connection);
    connection->onServiceConnected = on_connected;
    connections[connection_count++ % US_COUNT(connections)] = connection;
    const bool bound =
        instance ? US_CALL(context, bindIsolatedService, context, intent, connection, flags, instance)
                 : US_CALL(context, bindService, context, intent, connection, flags);
    if (!us_thrown())
        SAY("bind %d", bound);
}

static void say_started(us_component_name *name)
{
    say_taking("started", name ? us_component_name_flatten_short(name) : NULL);
    us_free(name);
}

/* Receivers */

static void say_received(const char *name, us_receiver *self, const us_intent *intent)
{
    const us_pending_result *result = us_receiver_result(self);
    SAY("%s got %s %d %s%s", name, shown(us_intent_action(intent)), us_result_code(result),
        shown(us_result_data(result)), us_result_is_initial_sticky(result) ? " sticky" : "");
    if (us_intent_has_extra(intent, "more"))
        SAY("flags %#x on %s, extras %zu, n=%d", us_intent_flags(intent), us_thread_name(),
            us_bundle_size(us_result_extras(result)), us_intent_get_int(intent, "more", 0));
}

/* Each receiver runs the extra that has its own name. `Do` is how a test gets a script into a process. */
static void on_receive(us_receiver *self, us_context *context, const us_intent *intent)
{
    if (strncmp(name_of(self), "Do", 2) == 0) {
        perform((scene){.context = US_CALL(context, getApplicationContext, context)},
                us_intent_get_string(intent, "do"));
        return;
    }
    const char *name = us_receiver_data(self) ? us_receiver_data(self) : name_of(self);
    say_received(name, self, intent);
    perform((scene){.context = context, .receiver = self}, us_intent_get_string(intent, name));
}

static us_receiver *new_receiver(const char *name)
{
    us_release(last_receiver);
    return last_receiver = us_receiver_new(on_receive, us_strdup(name));
}

/* NAME PRIORITY FLAGS PERMISSION ACTION [SCHEME] */
static void register_with(us_context *context, const char *const *words, us_handler *handler)
{
    us_filter *filter = us_filter_new(words[4]);
    us_filter_set_priority(filter, number(words[1]));
    if (words[5])
        us_filter_add_scheme(filter, words[5]);
    us_intent *sticky =
        US_CALL(context, registerReceiver, context, optional(words[0]) ? new_receiver(words[0]) : NULL,
                filter, optional(words[3]), handler, number(words[2]));
    if (sticky)
        SAY("kept n=%d", us_intent_get_int(sticky, "more", 0));
    us_intent_free(sticky);
    us_filter_free(filter);
}

static void finish_later(void *result)
{
    SAY("finishing");
    us_result_set(result, 9, "late", NULL);
    us_result_finish(result);
    us_result_finish(result);
    SAY("threw %s", us_exception_text(us_thrown()));
    us_exception_free(us_catch());
    us_release(result);
}

/* Providers */

static void provide(us_provider *self, const char *callback, const us_uri *uri)
{
    const scene stage = {.context = us_provider_context(self)};
    char *script = us_uri_query_parameter(uri, "do");
    if (script)
        perform(stage, script);
    else
        play(stage, self, US_PROVIDER, callback, NULL);
    us_free(script);
}

static bool create_provider(us_provider *self)
{
    provide(self, "onCreate", NULL);
    return true;
}

static us_cursor *query(us_provider *self, const us_uri *uri, const char *const *projection,
                        const char *selection, const char *const *arguments, const char *order)
{
    (void)arguments;
    provide(self, "query", uri);
    if (us_thrown())
        return NULL;
    us_cursor *cursor = us_cursor_new(projection ? projection : (const char *const[]){"process", NULL});
    us_bundle *row = us_cursor_add_row(cursor);
    us_bundle_put_string(row, "process", us_process_name());
    us_bundle_put_string(row, "thread", us_thread_name());
    us_bundle_put_int(row, "caller", us_binder_calling_uid());
    us_bundle_put_string(row, "where", selection);
    us_bundle_put_string(row, "order", order);
    return cursor;
}

static char *get_type(us_provider *self, const us_uri *uri)
{
    provide(self, "getType", uri);
    return us_strdup("text/x-note");
}

static us_uri *insert(us_provider *self, const us_uri *uri, const us_bundle *values)
{
    provide(self, "insert", uri);
    if (values)
        say_taking("inserted", us_bundle_to_string(values));
    return us_uri_copy(uri);
}

static int32_t update(us_provider *self, const us_uri *uri, const us_bundle *values, const char *selection,
                      const char *const *arguments)
{
    (void)self, (void)uri, (void)arguments;
    SAY("updated %zu where %s", us_bundle_size(values), shown(selection));
    return 2;
}

static int32_t delete_rows(us_provider *self, const us_uri *uri, const char *selection,
                           const char *const *arguments)
{
    (void)self, (void)uri, (void)arguments;
    SAY("deleted where %s", shown(selection));
    return 3;
}

static us_bundle *call(us_provider *self, const char *method, const char *argument, const us_bundle *extras)
{
    (void)self;
    us_bundle *result = us_bundle_new();
    us_bundle_put_string(result, method, argument);
    us_bundle_put_all(result, extras);
    return result;
}

static char *open_file(us_provider *self, const us_uri *uri)
{
    provide(self, "openFile", uri);
    return us_strdup("contents");
}

static void say_rows(us_cursor *cursor, bool keep)
{
    say_taking("rows", cursor ? us_cursor_row_to_string(cursor, 0) : NULL);
    if (keep)
        open_cursor = cursor;
    else
        us_cursor_close(cursor);
}

/* Verbs. Each function gives false for one that is not its own. */

static bool act_on_uri(us_context *context, const char *verb, const char *const *words, const us_uri *uri)
{
    us_content_resolver *resolver = US_CALL(context, getContentResolver, context);
    if (VERB("query") || VERB("hold")) {
        say_rows(US_CALL(content_resolver, query, resolver, uri, NULL, NULL, NULL, NULL), VERB("hold"));
    } else if (VERB("ask-client")) {
        say_rows(US_CALL(provider_transport, query, client, "t.app", uri, NULL, NULL, NULL, NULL), false);
    } else if (VERB("insert")) {
        us_uri *row = US_CALL(content_resolver, insert, resolver, uri, NULL);
        say_taking("row", us_strdup(us_uri_string(row)));
        us_uri_free(row);
    } else if (VERB("update")) {
        say_taking("count",
                   us_format("%d", US_CALL(content_resolver, update, resolver, uri, NULL, NULL, NULL)));
    } else if (VERB("delete")) {
        say_taking("count", us_format("%d", US_CALL(content_resolver, delete, resolver, uri, NULL, NULL)));
    } else if (VERB("call")) {
        us_bundle *result = US_CALL(content_resolver, call, resolver, uri, "echo", "hi", NULL);
        say_taking("answer", us_strdup(us_bundle_get_string(result, "echo")));
        us_bundle_free(result);
    } else if (VERB("type")) {
        say_taking("type", US_CALL(content_resolver, getType, resolver, uri));
    } else if (VERB("open")) {
        open_stream = US_CALL(content_resolver, openInputStream, resolver, uri);
        say_taking("file", us_strdup(us_input_stream_text(open_stream)));
    } else if (VERB("acquire")) {
        client_is_stable = us_streq(words[1], "stable");
        client =
            US_CALL(content_resolver, acquireProvider, resolver, us_uri_authority(uri), client_is_stable);
    } else if (VERB("release")) {
        US_CALL(content_resolver, releaseProvider, resolver, client, client_is_stable);
    } else if (VERB("lose-patience")) {
        US_CALL(content_resolver, appNotRespondingViaProvider, resolver, client);
    } else if (VERB("close")) {
        us_cursor_close(open_cursor);
        us_input_stream_close(open_stream);
        open_cursor = NULL;
        open_stream = NULL;
    } else if (VERB("grant")) {
        US_CALL(context, grantUriPermission, context, words[1], uri, (uint32_t)number(words[2]));
    } else if (VERB("revoke")) {
        US_CALL(context, revokeUriPermission, context, uri, (uint32_t)number(words[1]));
    } else {
        return false;
    }
    return true;
}

static void act_on_intent(us_context *context, const char *verb, const char *const *words)
{
    const char *flags = "1", *instance = NULL, *permission = NULL;
    const us_intent_option options[] = {{"--bind-flags", NULL, &flags},
                                        {"--instance", NULL, &instance},
                                        {"--permission", NULL, &permission},
                                        {0}};
    us_intent *intent = us_intent_parse_args(words, options, NULL);
    if (VERB("start")) {
        say_started(US_CALL(context, startService, context, intent));
    } else if (VERB("start-foreground")) {
        say_started(US_CALL(context, startForegroundService, context, intent));
    } else if (VERB("stop")) {
        say_taking("stop", us_format("%d", US_CALL(context, stopService, context, intent)));
    } else if (VERB("bind")) {
        bind_with(context, intent, number(flags), instance);
    } else if (VERB("peek")) {
        us_binder *manager = us_activity_manager();
        us_binder *binder = US_CALL(activity_manager, peekService, manager, intent, NULL, "t.app");
        SAY("peek %d", binder != NULL);
        us_binder_unref(binder);
    } else if (VERB("send")) {
        US_CALL(context, sendBroadcast, context, intent, permission);
    } else if (VERB("ordered")) {
        US_CALL(context, sendOrderedBroadcast, context, intent, permission, new_receiver("Last"), 1, "first",
                NULL);
    } else if (VERB("sticky")) {
        US_CALL(context, sendStickyBroadcast, context, intent);
    } else if (VERB("unsticky")) {
        US_CALL(context, removeStickyBroadcast, context, intent);
    } else if (VERB("local")) {
        SAY("matched %d", us_local_broadcasts_table.sendBroadcast(intent));
    } else if (VERB("local-sync")) {
        us_local_broadcasts_table.sendBroadcastSync(intent);
    } else if (VERB("launch")) {
        us_context_start_activity(context, intent);
    } else {
        SAY("no verb %s", verb);
    }
    us_intent_free(intent);
}

static bool act_on_receivers(const scene *stage, const char *verb, const char *const *words)
{
    us_context *context = stage->context;
    if (VERB("register")) {
        register_with(context, words, NULL);
    } else if (VERB("register-on-thread")) {
        register_with(context, words, us_handler_new(us_handler_thread_start("worker"), NULL, NULL, NULL));
    } else if (VERB("register-many")) {
        for (int32_t left = number(words[0]); left > 0 && !us_thrown(); left--)
            register_with(context, words + 1, NULL);
    } else if (VERB("unregister")) {
        US_CALL(context, unregisterReceiver, context, last_receiver);
    } else if (VERB("local-register")) {
        us_filter *filter = us_filter_new(words[2]);
        us_filter_set_priority(filter, number(words[1]));
        us_local_broadcasts_table.registerReceiver(new_receiver(words[0]), filter);
        us_filter_free(filter);
    } else if (VERB("local-unregister")) {
        us_local_broadcasts_table.unregisterReceiver(last_receiver);
    } else if (VERB("result")) {
        us_bundle *extras = us_bundle_new();
        us_bundle_put_int(extras, "k", 1);
        us_result_set(us_receiver_result(stage->receiver), number(words[0]), words[1], extras);
        us_bundle_free(extras);
    } else if (VERB("abort")) {
        us_result_abort(us_receiver_result(stage->receiver));
    } else if (VERB("async")) {
        us_handler_post(us_current_h(), finish_later, us_receiver_go_async(stage->receiver),
                        number(words[0]));
    } else {
        return false;
    }
    return true;
}

static bool act_on_self(scene *stage, const char *verb, const char *const *words)
{
    if (VERB("say"))
        SAY("%s", words[0]);
    else if (VERB("uid"))
        SAY("uid %d", us_process_uid());
    else if (VERB("answer"))
        stage->answer = number(words[0]);
    else if (VERB("stall"))
        us_sleep(number(words[0]));
    else if (VERB("until"))
        stage->stopped = us_uptime() >= number(words[0]);
    else if (VERB("die"))
        us_process_kill_self();
    else if (VERB("unbind"))
        US_CALL(context, unbindService, stage->context,
                connections[(connection_count - (words[0] ? (size_t)number(words[0]) : 1)) %
                            US_COUNT(connections)]);
    else if (VERB("stop-self"))
        SAY("stop-self %d", US_CALL(service, stopSelf, stage->service, number(words[0])));
    else if (VERB("foreground"))
        US_CALL(service, startForeground, stage->service, 7, "Working", words[0] ? number(words[0]) : -1);
    else if (VERB("background"))
        US_CALL(service, stopForeground, stage->service, number(words[0]));
    else
        return false;
    return true;
}

/* Only `throw` leaves an exception pending. Any other is logged. */
static void act(scene *stage, char *statement)
{
    const char *words[MOST_WORDS] = {0};
    char *rest = statement;
    for (size_t count = 0; count + 1 < MOST_WORDS && (words[count] = strtok_r(rest, " ", &rest));)
        count++;
    const char *verb = words[0];
    if (VERB("throw")) {
        us_throw(US_ILLEGAL_STATE, "boom");
        return;
    }
    us_uri *uri = us_uri_parse(words[1]);
    if (!act_on_self(stage, verb, words + 1) && !act_on_receivers(stage, verb, words + 1) &&
        !act_on_uri(stage->context, verb, words + 1, uri))
        act_on_intent(stage->context, verb, words + 1);
    us_uri_free(uri);
    if (us_thrown())
        SAY("threw %s", us_exception_text(us_thrown()));
    us_exception_free(us_catch());
}

static int32_t perform(scene stage, const char *script)
{
    char *text = us_strdup(script ? script : ""), *rest = text;
    for (char *at = strchr(text, ' ') ? NULL : text; at && (at = strpbrk(at, "+,"));)
        *at = *at == '+' ? ' ' : ';';
    for (char *statement; !us_thrown() && !stage.stopped && (statement = strtok_r(rest, ";", &rest));)
        act(&stage, statement);
    us_free(text);
    return stage.answer;
}

static void on_new_intent(us_activity *self, us_intent *intent)
{
    perform((scene){.context = us_context_of(self)}, us_intent_get_string(intent, "do"));
}

static void create_application(us_application *self)
{
    us_context *context = us_context_of(self);
    perform((scene){.context = context},
            us_package_meta_data(US_CALL(context, getApplicationInfo, context), "onCreate"));
}

int us_app_init(us_app *app)
{
    static const us_application_methods application = {.onCreate = create_application};
    static const us_activity_methods activity = {.onNewIntent = on_new_intent};
    static const us_receiver_methods receiver = {on_receive};
    static const us_service_methods service = {.onCreate = on_create,
                                               .onStartCommand = on_start_command,
                                               .onBind = on_bind,
                                               .onUnbind = on_unbind,
                                               .onRebind = on_rebind,
                                               .onTimeout = on_timeout,
                                               .onDestroy = on_destroy};
    static const us_provider_methods provider = {.onCreate = create_provider,
                                                 .query = query,
                                                 .getType = get_type,
                                                 .insert = insert,
                                                 .update = update,
                                                 .delete = delete_rows,
                                                 .call = call,
                                                 .openFile = open_file};
    US_DEFINE_CLASS(app, "*", application, &application);
    US_DEFINE_CLASS(app, "*", activity, &activity);
    US_DEFINE_CLASS(app, "*", service, &service);
    US_DEFINE_CLASS(app, "*", receiver, &receiver);
    US_DEFINE_CLASS(app, "*", provider, &provider);
    us_app_omit_class(app, ".Missing");
    return 0;
}
