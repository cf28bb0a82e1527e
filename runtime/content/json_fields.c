#include "content/json_fields.h"

#include "base/suggest.h"

void us_json_set_string(json_t *object, const char *key, const char *value)
{
    if (value)
        json_object_set_new(object, key, us_json_string(value));
}

void us_json_set_new_string(json_t *object, const char *key, char *value)
{
    us_json_set_string(object, key, value);
    us_free(value);
}

void us_json_set_strings(json_t *object, const char *key, const us_strings *values)
{
    US_EACH(value, *values)
        us_json_append(object, key, us_json_string(*value));
}

void us_json_set_integer(json_t *object, const char *key, int64_t value)
{
    if (value)
        json_object_set_new(object, key, json_integer(value));
}

void us_json_append(json_t *object, const char *key, json_t *item)
{
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_array());
    json_array_append_new(json_object_get(object, key), item);
}

static int collect(const char *bytes, size_t size, void *text)
{
    us_text_add_bytes(text, bytes, size);
    return 0;
}

void us_text_add_new_json(us_text *text, json_t *value)
{
    json_dump_callback(value, collect, text, JSON_COMPACT | JSON_ENCODE_ANY);
    json_decref(value);
}

bool us_json_check_keys(const json_t *object, const char *what, const char *const *keys, us_exception **error)
{
    if (!json_is_object(object))
        return us_fail(error, US_ILLEGAL_ARGUMENT, "%s must be a JSON object", what);
    const char *key;
    const json_t *value;
    json_object_foreach((json_t *)object, key, value) {
        const char *const *known = keys;
        while (*known && !us_streq(*known, key))
            known++;
        if (*known)
            continue;
        us_suggestion suggestion = {.typed = key};
        for (known = keys; *known; known++)
            us_suggestion_offer(&suggestion, *known);
        return us_fail(error, US_ILLEGAL_ARGUMENT, "%s has no key '%s'%s", what, key,
                       us_suggestion_hint(&suggestion));
    }
    return true;
}

const json_t *us_json_field(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

static bool must_be(const char *key, const char *shape, us_exception **error)
{
    return us_fail(error, US_ILLEGAL_ARGUMENT, "'%s' must be %s", key, shape);
}

bool us_json_get_string(const json_t *object, const char *key, char **value, us_exception **error)
{
    const json_t *field = us_json_field(object, key);
    if (!json_is_string(field))
        return !field || must_be(key, "a string", error);
    us_free(*value);
    *value = us_json_to_string(field);
    return true;
}

bool us_json_get_strings(const json_t *object, const char *key, us_strings *values, us_exception **error)
{
    const json_t *field = us_json_field(object, key);
    size_t read = 0;
    for (; json_is_string(json_array_get(field, read)); read++)
        US_PUSH(*values, us_json_to_string(json_array_get(field, read)));
    return !field || (json_is_array(field) && read == json_array_size(field)) ||
           must_be(key, "a list of strings", error);
}

bool us_json_get_bool(const json_t *object, const char *key, bool *value, us_exception **error)
{
    const json_t *field = us_json_field(object, key);
    if (!json_is_boolean(field))
        return !field || must_be(key, "true or false", error);
    *value = json_is_true(field);
    return true;
}

bool us_json_get_bits(const json_t *object, const char *key, uint32_t *value, us_exception **error)
{
    const json_t *field = us_json_field(object, key);
    const json_int_t number = json_integer_value(field);
    if (!json_is_integer(field) || number < INT32_MIN || number > UINT32_MAX)
        return !field || must_be(key, "a whole number of 32 bits", error);
    *value = (uint32_t)number;
    return true;
}
