/* Intents through the whole device, to an activity and a plugin that are linked in and have no fault of their
 * own. */
#include "target.h"

#include <understudy/fuzz.h>
#include <understudy/plugin.h>

#include <stdio.h>

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, uint32_t seed);
__attribute__((weak)) size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

static const us_activity_methods methods;

/* It reads every extra, and acts on a few: the system must cope with whatever an app makes of an intent. */
static void obey(us_activity *self, us_intent *intent)
{
    us_free(us_bundle_to_string(us_intent_extras(intent)));
    us_free(us_intent_to_uri(intent));
    us_free(us_activity_referrer(self));
    const char *next = us_intent_get_string(intent, "next");
    us_intent *forwarded = next ? us_intent_parse_uri(next, NULL) : NULL;
    if (forwarded && !us_intent_has_extra(forwarded, "next")) {
        us_intent_add_flags(forwarded, (uint32_t)us_intent_get_int(intent, "flags", 0));
        US_CALL(activity, startActivityForResult, self, forwarded, us_intent_get_int(intent, "request", -1),
                NULL);
        us_exception_free(us_catch());
    }
    us_intent_free(forwarded);
    if (us_intent_get_bool(intent, "finish", false))
        US_CALL(activity, finish, self);
}

static void create(us_activity *self, const us_bundle *state)
{
    US_SUPER(&methods, activity, onCreate, self, state);
    obey(self, us_activity_intent(self));
}

static const us_activity_methods methods = {.onCreate = create, .onNewIntent = obey};

static int start_app(us_app *app)
{
    US_DEFINE_CLASS(app, "*Activity", activity, &methods);
    return 0;
}

static void print_arguments(us_call *call, void *data)
{
    (void)data;
    us_free(us_call_arguments_text(call));
}

static int start_plugin(us_plugin *plugin)
{
    return us_intercept(plugin, "Instrumentation.*", print_arguments, NULL, NULL);
}

/* The code under test runs in other processes, so a search for leaks in this one would only cost time. */
int skip_leak_checks(void) __asm__("__lsan_is_turned_off");
int skip_leak_checks(void)
{
    return 1;
}

static us_fuzz_target *the_target(void)
{
    static const char *const words[] = {"--install=tests/fixtures/entrances.xml", "--anr-timeout=20", NULL};
    static us_fuzz_target *target;
    if (!target)
        target = us_fuzz_target_new(words, start_app, start_plugin, NULL);
    REQUIRE(target);
    return target;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *fault = us_fuzz_target_run(the_target(), data, size);
    if (fault)
        fputs(fault, stderr);
    REQUIRE(!fault);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, uint32_t seed)
{
    return us_fuzz_target_mutate(the_target(), data, size, capacity, seed, LLVMFuzzerMutate);
}
