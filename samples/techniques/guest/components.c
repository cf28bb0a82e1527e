/* The probe's services, receivers and providers. */
#include "probe.h"

static void die(void *data)
{
    (void)data;
    us_process_kill_self();
}

static int32_t on_start_command(us_service *self, const us_intent *intent, int32_t flags, int32_t start_id)
{
    probe_log_intent(self, "onStartCommand", intent);
    probe_log_context(us_context_of(self));
    us_log(TAG, "start %d, flags %d", start_id, flags);
    const char *order = intent ? us_intent_get_string(intent, "order") : NULL;
    if (us_streq(order, "foreground"))
        US_CALL(service, startForeground, self, 1, "Working", US_FOREGROUND_SERVICE_TYPE_DATA_SYNC);
    else if (us_streq(order, "stop"))
        us_log(TAG, "stopSelf gave %d", US_CALL(service, stopSelf, self, start_id));
    else if (us_streq(order, "die"))
        us_handler_post(us_current_h(), die, NULL, 0);
    return US_START_STICKY;
}

static bool on_unbind(us_service *self, const us_intent *intent)
{
    probe_log_intent(self, "onUnbind", intent);
    return true;
}

static void on_receive(us_receiver *self, us_context *context, const us_intent *intent)
{
    probe_log_intent(self, "onReceive", intent);
    probe_log_context(context);
    if (us_result_is_ordered(us_receiver_result(self)))
        us_result_set(us_receiver_result(self), 7, "heard", NULL);
}

static us_cursor *query(us_provider *self, const us_uri *uri, const char *const *projection,
                        const char *selection, const char *const *arguments, const char *order)
{
    (void)projection, (void)selection, (void)arguments, (void)order;
    probe_log_context(us_provider_context(self));
    us_cursor *cursor = us_cursor_new((const char *[]){"uri", NULL});
    us_bundle_put_string(us_cursor_add_row(cursor), "uri", us_uri_string(uri));
    return cursor;
}

static char *get_type(us_provider *self, const us_uri *uri)
{
    (void)self, (void)uri;
    return us_strdup("vnd.probe/row");
}

void probe_define_components(us_app *app)
{
    static const us_service_methods service = {.onStartCommand = on_start_command, .onUnbind = on_unbind};
    static const us_receiver_methods receiver = {.onReceive = on_receive};
    static const us_provider_methods provider = {.query = query, .getType = get_type};
    US_DEFINE_CLASS(app, "*", service, &service);
    US_DEFINE_CLASS(app, "*", receiver, &receiver);
    US_DEFINE_CLASS(app, "*", provider, &provider);
}
