/* URIs, intents and bundles to and from JSON. */
#include "content/intent.h"
#include "content/json.h"
#include "content/json_fields.h"
#include "content/value.h"

json_t *us_uri_to_json(const us_uri *uri)
{
    json_t *object = json_object();
    us_json_set_string(object, "scheme", uri->scheme);
    us_json_set_string(object, "ssp", uri->ssp);
    us_json_set_string(object, "host", uri->host);
    json_object_set_new(object, "port", json_integer(uri->port));
    us_json_set_string(object, "path", uri->path);
    us_json_set_string(object, "query", uri->query);
    us_json_set_string(object, "fragment", uri->fragment);
    return object;
}

/* NULL for a type that has nothing to show. */
static json_t *contents_to_json(const us_value *value)
{
    if (value->type == US_VALUE_BINDER || (value->type <= US_VALUE_STRING && !value->string))
        return NULL;
    if (value->type == US_VALUE_INTENT)
        return us_intent_to_json(value->object);
    if (value->type == US_VALUE_BUNDLE || value->type == US_VALUE_PARCELABLE)
        return us_bundle_to_json(value->object);
    if (us_value_item_type(value->type)) {
        json_t *list = json_array();
        for (size_t i = 0; i < value->count; i++) {
            const us_value item = us_value_item(value, i);
            json_t *contents = contents_to_json(&item);
            json_array_append_new(list, contents ? contents : json_null());
        }
        return list;
    }
    char *text = value->type == US_VALUE_COMPONENT ? us_component_name_flatten(value->object)
                                                   : us_value_to_string(value);
    json_t *string = us_json_string(text);
    us_free(text);
    return string;
}

json_t *us_bundle_to_json(const us_bundle *bundle)
{
    json_t *object = json_object();
    for (size_t i = 0; i < us_bundle_size(bundle); i++) {
        const us_value *value = us_bundle_value_at(bundle, i);
        json_t *entry = json_object();
        json_t *contents = contents_to_json(value);
        json_t *key = us_json_string(us_bundle_key_at(bundle, i));
        us_json_set_new_string(entry, "type", us_value_type_name(value->type));
        if (value->type == US_VALUE_PARCELABLE)
            us_json_set_string(entry, "class", value->string);
        if (contents)
            json_object_set_new(entry, "value", contents);
        json_object_setn_new(object, json_string_value(key), json_string_length(key), entry);
        json_decref(key);
    }
    return object;
}

json_t *us_intent_to_json(const us_intent *intent)
{
    if (!intent)
        return json_null();
    json_t *object = json_object();
    us_json_set_string(object, "action", intent->action);
    us_json_set_strings(object, "categories", &intent->categories);
    us_json_set_string(object, "data", us_uri_string(intent->data));
    us_json_set_string(object, "type", intent->type);
    us_json_set_string(object, "identifier", intent->identifier);
    us_json_set_string(object, "package", intent->package);
    if (intent->component)
        us_json_set_new_string(object, "component", us_component_name_flatten(intent->component));
    us_json_set_integer(object, "flags", intent->flags);
    us_json_set_integer(object, "extendedFlags", intent->extended_flags);
    us_json_set_new_string(object, "sourceBounds", us_intent_flatten_source_bounds(intent));
    if (us_bundle_size(intent->extras))
        json_object_set_new(object, "extras", us_bundle_to_json(intent->extras));
    if (intent->selector)
        json_object_set_new(object, "selector", us_intent_to_json(intent->selector));
    return object;
}

/* A number or a boolean may stand bare, in place of its text. */
static bool read_single(const us_profile *profile, us_value *value, us_value_type type,
                        const json_t *contents, us_exception **error)
{
    *value = (us_value){0};
    char *text = json_is_number(contents) || json_is_boolean(contents) ? json_dumps(contents, JSON_ENCODE_ANY)
                                                                       : us_json_to_string(contents);
    const bool read = text ? us_value_parse(profile, value, type, text, error)
                           : us_fail(error, US_ILLEGAL_ARGUMENT, "an extra's 'value' must be a string");
    us_free(text);
    return read;
}

static bool read_items(const us_profile *profile, us_value *items, int32_t type, const json_t *contents,
                       us_exception **error)
{
    *items = us_value_of_items(type, NULL, 0);
    bool read = json_is_array(contents) ||
                us_fail(error, US_ILLEGAL_ARGUMENT, "the 'value' of an array or list must be a list");
    for (size_t i = 0; read && i < json_array_size(contents); i++) {
        const json_t *each = json_array_get(contents, i);
        us_value item = {0};
        if (!json_is_null(each) || us_value_item_type(type) != US_VALUE_STRING)
            read = read_single(profile, &item, us_value_item_type(type), each, error);
        us_value_append(items, &item);
        us_value_release(&item);
    }
    return read;
}

static bool read_value(const us_profile *profile, us_value *value, const json_t *entry, us_exception **error)
{
    static const char *const keys[] = {"type", "value", "class", NULL};
    if (!us_json_check_keys(entry, "an extra", keys, error))
        return false;
    const char *type_name = json_string_value(json_object_get(entry, "type"));
    const json_t *contents = json_object_get(entry, "value");
    const int32_t type = us_value_type_named(type_name);
    value->type = type == US_VALUE_BINDER ? US_VALUE_NULL : type;
    switch (value->type) {
    case US_VALUE_MISSING:
        return us_fail(error, US_ILLEGAL_ARGUMENT,
                       "an extra needs a 'type' such as string, int, int[] or list<int>, not '%s'",
                       type_name ? type_name : "");
    case US_VALUE_NULL:
        return true;
    case US_VALUE_INTENT:
        value->object = us_intent_from_json(profile, contents, error);
        return value->object;
    case US_VALUE_BUNDLE:
        value->object = us_bundle_from_json(profile, contents, error);
        return value->object;
    case US_VALUE_PARCELABLE:
        value->string = us_json_to_string(json_object_get(entry, "class"));
        value->object = us_bundle_from_json(profile, contents, error);
        return value->string ? value->object != NULL
                             : us_fail(error, US_ILLEGAL_ARGUMENT, "a parcelable needs a 'class'");
    default:
        return us_value_item_type(type) ? read_items(profile, value, type, contents, error)
                                        : read_single(profile, value, (us_value_type)type, contents, error);
    }
}

/* Extras and categories are kept in Android's order, which takes quadratic time. */
static bool is_few(size_t count, const char *what, us_exception **error)
{
    enum { MOST_PARTS = 4000 };
    return count <= MOST_PARTS ||
           us_fail(error, US_ILLEGAL_ARGUMENT, "more than the limit of %d %s", MOST_PARTS, what);
}

us_bundle *us_bundle_from_json(const us_profile *profile, const json_t *object, us_exception **error)
{
    if (!json_is_object(object)) {
        us_fail(error, US_ILLEGAL_ARGUMENT, "extras must be a JSON object");
        return NULL;
    }
    if (!is_few(json_object_size(object), "extras", error))
        return NULL;
    us_bundle *bundle = us_bundle_new();
    const char *key;
    const json_t *entry;
    json_object_foreach((json_t *)object, key, entry) {
        us_value value = {0};
        if (!read_value(profile, &value, entry, error)) {
            us_value_release(&value);
            us_bundle_free(bundle);
            return NULL;
        }
        us_bundle_put_value(bundle, key, value);
    }
    return bundle;
}

static bool read_spelled_parts(const us_profile *profile, us_intent *intent, const json_t *object,
                               us_exception **error)
{
    char *data = NULL;
    char *component = NULL;
    char *bounds = NULL;
    us_strings categories = {0};
    bool read = us_json_get_string(object, "data", &data, error) &&
                us_json_get_string(object, "component", &component, error) &&
                us_json_get_string(object, "sourceBounds", &bounds, error) &&
                is_few(json_array_size(json_object_get(object, "categories")), "categories", error) &&
                us_json_get_strings(object, "categories", &categories, error);
    intent->data = us_uri_parse_on(profile, data);
    intent->component = us_component_name_parse(component);
    US_EACH(category, categories)
        us_intent_add_category(intent, *category);
    if (component && !intent->component)
        read = us_fail(error, US_ILLEGAL_ARGUMENT, "Bad component name: %s", component);
    if (bounds && !us_intent_parse_source_bounds(intent, bounds))
        read = us_fail(error, US_ILLEGAL_ARGUMENT, "'sourceBounds' must be \"left top right bottom\"");
    us_free(data);
    us_free(component);
    us_free(bounds);
    us_strings_free(&categories);
    return read;
}

static bool read_nested_parts(const us_profile *profile, us_intent *intent, const json_t *object,
                              us_exception **error)
{
    const json_t *extras = us_json_field(object, "extras");
    if (extras && (!json_is_object(extras) || json_object_size(extras))) {
        intent->extras = us_bundle_from_json(profile, extras, error);
        if (!intent->extras)
            return false;
    }
    if (!us_json_field(object, "selector"))
        return true;
    us_intent *selector = us_intent_from_json(profile, us_json_field(object, "selector"), error);
    return selector && us_intent_take_selector(intent, selector, error);
}

us_intent *us_intent_from_json(const us_profile *profile, const json_t *object, us_exception **error)
{
    static const char *const keys[] = {"action",  "categories", "data",  "type",          "identifier",
                                       "package", "component",  "flags", "extendedFlags", "sourceBounds",
                                       "extras",  "selector",   NULL};
    us_intent *intent = us_intent_new(NULL);
    if (us_json_check_keys(object, "an intent", keys, error) &&
        us_json_get_string(object, "action", &intent->action, error) &&
        us_json_get_string(object, "type", &intent->type, error) &&
        us_json_get_string(object, "identifier", &intent->identifier, error) &&
        us_json_get_string(object, "package", &intent->package, error) &&
        us_json_get_bits(object, "flags", &intent->flags, error) &&
        us_json_get_bits(object, "extendedFlags", &intent->extended_flags, error) &&
        read_spelled_parts(profile, intent, object, error) &&
        read_nested_parts(profile, intent, object, error))
        return intent;
    us_intent_free(intent);
    return NULL;
}

static size_t field_count(const char *intent_uri)
{
    size_t count = 0;
    for (const char *at = strrchr(intent_uri, '#'); at && *at; at++)
        count += *at == ';';
    return count;
}

us_intent *us_intent_from_request(const us_profile *profile, const json_t *request, us_exception **error)
{
    us_strings words = {0};
    char *text = NULL;
    us_intent *intent = NULL;
    if (us_json_field(request, "args")) {
        const bool listed =
            us_json_get_strings(request, "args", &words, error) && is_few(words.count, "arguments", error);
        US_PUSH(words, NULL);
        intent =
            listed ? us_intent_parse_args_on(profile, (const char *const *)words.items, NULL, error) : NULL;
    } else if (us_json_field(request, "text")) {
        intent =
            us_json_get_string(request, "text", &text, error) && is_few(field_count(text), "fields", error)
                ? us_intent_parse_uri_on(profile, text, false, error)
                : NULL;
    } else if (us_json_field(request, "intent")) {
        intent = us_intent_from_json(profile, us_json_field(request, "intent"), error);
    } else {
        us_fail(error, US_ILLEGAL_ARGUMENT, "a line must be a JSON object with 'intent', 'args' or 'text'");
    }
    us_strings_free(&words);
    us_free(text);
    return intent;
}

json_t *us_intent_spellings(const us_profile *profile, const us_intent *intent)
{
    json_t *object = json_pack("{s:o}", "intent", us_intent_to_json(intent));
    us_json_set_new_string(object, "toString", us_intent_to_string(intent));
    us_json_set_new_string(object, "toUri", us_intent_to_uri(intent));
    us_json_set_new_string(object, "adb", us_intent_to_adb(profile, intent, "am start"));
    us_strings words = {0};
    if (!us_intent_to_args(profile, intent, &words))
        json_object_set_new(object, "adbIncomplete", json_true());
    us_strings_free(&words);
    if (intent->data)
        json_object_set_new(object, "uri", us_uri_to_json(intent->data));
    return object;
}
