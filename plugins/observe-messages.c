/*
 * Sets H's callback, and logs every message with its decoded payload.
 *
 *     all    log the messages of every other Handler in the process too
 */
#include <understudy/plugin.h>

#define TAG "observe-messages"

static us_handler_callback *earlier;

static void log_message(const char *handler, const us_message *message)
{
    char *text = us_message_describe(message);
    us_log(TAG, "%s: %s", handler, text);
    us_free(text);
}

/* H has room for one callback, so the one that was there is called from here. */
static bool observe(us_handler_callback *self, us_message *message)
{
    (void)self;
    log_message("H", message);
    return earlier && earlier->handleMessage(earlier, message);
}

/* A callback sees neither posted runnables nor other handlers; the hook point before it sees both. */
static void observe_the_rest(us_call *call, void *data)
{
    (void)data;
    const us_handler *handler = US_ARGUMENT(call, us_handler *, 0);
    const us_message *message = US_ARGUMENT(call, us_message *, 1);
    if (handler != us_current_h() || message->callback)
        log_message(us_class_name(us_object_class(handler)), message);
}

int us_plugin_init(us_plugin *plugin)
{
    static us_handler_callback callback = {observe, NULL};
    us_handler *h = us_get_field(us_current_activity_thread(), "mH");
    earlier = us_get_field(h, "mCallback");
    us_replace_field(plugin, h, "mCallback", &callback);
    if (us_plugin_argument(plugin, "all", NULL))
        return us_intercept(plugin, "Handler.dispatchMessage", observe_the_rest, NULL, NULL);
    return 0;
}
