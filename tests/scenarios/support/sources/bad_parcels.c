/*
 * An app that calls one method of the system, picked by the extra "method", with seeded Parcels: of the right
 * types but senseless, cut short, or with stray bytes. Without the extra it logs how many methods there are.
 */
#include <understudy/hook_host.h>
#include <understudy/plugin.h>

#include <string.h>

enum { FIRST_CODE = 0x01000000, CODES = 0x2000, ROUNDS = 30 };

/* The runtime's own, which it does not export: no app has a use for it. */
static char *method_name(uint32_t code)
{
    static char *(*name_of)(uint32_t code);
    if (!name_of)
        name_of = (char *(*)(uint32_t))us_find_function("us_interface_method_name");
    return name_of(code);
}

static const us_activity_methods methods;
static us_activity *activity;
static uint64_t seed;

static size_t pick(size_t count)
{
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(seed >> 33) % count;
}

static const char *odd_string(void)
{
    static const char *const strings[] = {"",     "a.b",  "c.d",         "android", "a.b.Main",
                                          "%n%s", "\xff", "content://a", "*/*"};
    return strings[pick(US_COUNT(strings))];
}

static int32_t odd_number(void)
{
    static const int32_t numbers[] = {0, 0, 1, 1, 2, -1, 1000, 0x7fffffff, -0x7fffffff - 1};
    return numbers[pick(US_COUNT(numbers))];
}

static us_binder *odd_binder(const char *parameter)
{
    us_binder *thread = us_get_field(us_current_activity_thread(), "mAppThread");
    us_binder *const binders[] = {thread, us_activity_token(activity), us_activity_manager(),
                                  us_binder_new("a.b.Token", NULL, NULL)};
    return us_starts_with(parameter, "thread") && pick(4) ? thread : binders[pick(US_COUNT(binders))];
}

static void write_intent(us_parcel *parcel)
{
    us_intent *intent =
        us_intent_parse_args((const char *[]){"-a", odd_string(), "-d", odd_string(), NULL}, NULL, NULL);
    us_parcel_write_intent(parcel, intent);
    us_intent_free(intent);
}

static void write_junk(us_parcel *parcel)
{
    for (size_t count = pick(12); count > 0; count--) {
        const char stray[] = {"NILSB"[pick(5)], (char)pick(256), (char)pick(256), 0, 0};
        const size_t kind = pick(8);
        if (kind < 3)
            us_parcel_write_long(parcel, odd_number());
        else if (kind < 5)
            us_parcel_write_string(parcel, odd_string());
        else if (kind < 6)
            us_parcel_write_int(parcel, odd_number());
        else
            us_parcel_write_raw(parcel, stray, 1 + pick(sizeof stray));
    }
}

static void write_pointer(us_parcel *parcel, const char *type, const char *parameter)
{
    const bool present = pick(us_ends_with(parameter, "_or_null") ? 2 : 30) > 0;
    us_parcel_write_int(parcel, present);
    if (!present)
        return;
    if (strstr(type, "*const"))
        us_parcel_write_int(parcel, pick(2) ? 1 : odd_number());
    if (strstr(type, "us_binder")) {
        us_parcel_write_binder(parcel, odd_binder(parameter));
    } else if (strstr(type, "us_intent")) {
        write_intent(parcel);
    } else if (strstr(type, "us_component_name")) {
        us_parcel_write_string(parcel, odd_string());
        us_parcel_write_string(parcel, odd_string());
    } else if (strstr(type, "char") || strstr(type, "us_uri")) {
        us_parcel_write_string(parcel, strstr(parameter, "package") && pick(2) ? "a.b" : odd_string());
    } else {
        write_junk(parcel);
    }
}

/* The parameters up to `count` have the right types. */
static void send_parcel(us_binder *target, int32_t code, const us_signature *signature, size_t count)
{
    us_parcel *data = us_parcel_new(), *reply = us_parcel_new();
    for (size_t i = 1; i < count; i++) {
        const char *type = us_signature_type(signature, i);
        if (strchr(type, '*'))
            write_pointer(data, type, us_signature_name(signature, i));
        else if (us_streq(type, "int64_t"))
            us_parcel_write_long(data, odd_number());
        else
            us_parcel_write_int(data, odd_number());
    }
    write_junk(data);
    us_binder_transact(target, code, data, reply);
    us_exception *refusal = us_catch();
    if (refusal)
        us_log("refused", "%s", us_exception_class(refusal));
    us_exception_free(refusal);
    us_parcel_free(data);
    us_parcel_free(reply);
}

/* Up to API 28, one name stands for three interfaces of one object. */
static us_binder *owner_of(const char *method)
{
    if (us_starts_with(method, "IActivityManager."))
        return us_activity_manager();
    if (us_starts_with(method, "IActivityTaskManager."))
        return us_activity_task_manager();
    if (us_starts_with(method, "IActivityClientController."))
        return us_activity_client();
    if (us_starts_with(method, "IPackageManager."))
        return us_package_manager();
    if (!us_starts_with(method, "IWindowSession."))
        return NULL;
    us_binder *manager = us_service_manager_table.getService("window");
    return US_CALL(window_manager, openSession, manager);
}

static void on_create(us_activity *self, const us_bundle *state)
{
    US_SUPER(&methods, activity, onCreate, self, state);
    activity = self;
    const int32_t wanted = us_intent_get_int(us_activity_intent(self), "method", -1);
    int32_t found = 0;
    for (int32_t code = FIRST_CODE; code < FIRST_CODE + CODES; code++) {
        char *name = method_name((uint32_t)code);
        us_point *point = name ? us_point_find(name) : NULL;
        us_binder *target = point ? owner_of(name) : NULL;
        if (target && found++ == wanted) {
            us_log("sending", "%s %x", name, code);
            seed = (uint64_t)code;
            const size_t count = us_signature_count(us_point_signature(point));
            for (int round = 0; round < ROUNDS; round++)
                send_parcel(target, code, us_point_signature(point),
                            round < ROUNDS / 2 ? pick(count) : count);
        }
        us_free(name);
    }
    us_log("methods", "%d", found);
}

static const us_activity_methods methods = {.onCreate = on_create};

int us_app_init(us_app *app)
{
    US_DEFINE_CLASS(app, ".Main", activity, &methods);
    return 0;
}
