#include "target.h"

#include "content/intent.h"
#include "content/json.h"
#include "os/process/level.h"
#include "package/describe.h"

#include <stdio.h>
#include <stdlib.h>

void require(bool holds, const char *condition, const char *file, int line)
{
    if (holds)
        return;
    fprintf(stderr, "%s:%d: this does not hold: %s\n", file, line, condition);
    abort();
}

const us_profile *profile_for(size_t size)
{
    return us_profile_at(size % US_PROFILE_COUNT);
}

us_strings split_input(const uint8_t *data, size_t size, char separator)
{
    us_strings pieces = {0};
    for (size_t start = 0, end = 0; start <= size; start = ++end) {
        while (end < size && data[end] != (uint8_t)separator)
            end++;
        char *piece = us_alloc(end - start + 1);
        US_PUSH(pieces, end > start ? memcpy(piece, data + start, end - start) : piece);
    }
    US_PUSH(pieces, NULL);
    pieces.count--;
    return pieces;
}

void check_load(us_package *package, us_exception *error, const char *file)
{
    REQUIRE(!package != !error);
    if (error) {
        REQUIRE(us_starts_with(us_exception_message(error), file));
        us_exception_free(error);
        return;
    }
    REQUIRE(package->name && package->process);
    US_EACH(component, package->components) {
        REQUIRE(component == &package->components.items[component->index] && component->package == package);
        REQUIRE(*component->name && *component->process);
        REQUIRE(!component->target_activity ||
                us_package_find(package, US_ACTIVITY, component->target_activity));
    }
    us_text text = {0};
    us_package_describe(package, &text);
    REQUIRE(!strchr(us_text_string(&text), '\033'));
    us_text_free(&text);
    json_t *json = us_package_to_json(package);
    REQUIRE(json_array_size(json_object_get(json, "components")) == package->components.count);
    json_decref(json);
    us_package_free(package);
}

void check_intent(us_intent *intent, us_exception *error)
{
    REQUIRE(!intent != !error && !us_thrown());
    us_exception_free(error);
    if (!intent)
        return;
    us_intent *copy = us_intent_copy(intent);
    REQUIRE(us_intent_filter_equals(intent, copy));
    us_free(us_intent_to_string(intent));
    us_free(us_intent_to_uri(intent));
    us_free(us_intent_to_adb(us_process_profile(), intent, "am start"));
    json_decref(us_intent_to_json(intent));
    us_intent_free(copy);
    us_intent_free(intent);
}
