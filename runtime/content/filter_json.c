/* Filters to and from JSON. */
#include "content/filter.h"
#include "content/java.h"
#include "content/json.h"
#include "content/json_fields.h"

static json_t *pattern_to_json(const us_pattern *pattern, const char *part)
{
    json_t *object = json_object();
    us_json_set_string(object, "part", part);
    us_json_set_string(object, "kind", us_pattern_kind_name(pattern->kind));
    us_json_set_string(object, "value", pattern->text);
    return object;
}

json_t *us_filter_to_json(const us_filter *filter)
{
    json_t *object = json_object();
    us_json_set_strings(object, "actions", &filter->actions);
    us_json_set_strings(object, "categories", &filter->categories);
    us_json_set_strings(object, "types", &filter->types);
    us_json_set_strings(object, "schemes", &filter->schemes);
    US_EACH(authority, filter->authorities) {
        json_t *entry = json_object();
        us_json_set_string(entry, "host", authority->host);
        if (authority->port >= 0)
            us_json_set_new_string(entry, "port", us_format("%d", authority->port));
        us_json_append(object, "authorities", entry);
    }
    US_EACH(path, filter->paths)
        us_json_append(object, "paths", pattern_to_json(path, NULL));
    US_EACH(ssp, filter->ssps)
        us_json_append(object, "ssps", pattern_to_json(ssp, NULL));
    US_EACH(group, filter->groups) {
        json_t *entry = json_pack("{s:b,s:[]}", "allow", group->allow, "parts");
        US_EACH(part, group->parts)
            us_json_append(entry, "parts", pattern_to_json(&part->pattern, us_uri_part_name(part->part)));
        us_json_append(object, "groups", entry);
    }
    us_json_set_integer(object, "priority", filter->priority);
    us_json_set_integer(object, "order", filter->order);
    if (filter->auto_verify)
        json_object_set_new(object, "autoVerify", json_true());
    return object;
}

typedef bool item_reader(us_filter *filter, const json_t *item, us_exception **error);

static bool read_list(us_filter *filter, const json_t *object, const char *key, item_reader *read,
                      us_exception **error)
{
    const json_t *list = us_json_field(object, key);
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!read(filter, json_array_get(list, i), error))
            return false;
    }
    return !list || json_is_array(list) || us_fail(error, US_ILLEGAL_ARGUMENT, "'%s' must be a list", key);
}

static bool read_type(us_filter *filter, const json_t *item, us_exception **error)
{
    char *type = us_json_to_string(item);
    const bool read = us_filter_add_type(filter, type, error);
    us_free(type);
    return read;
}

static bool read_authority(us_filter *filter, const json_t *item, us_exception **error)
{
    char *host = us_json_to_string(json_object_get(item, "host"));
    char *port_text = NULL;
    int64_t port = -1;
    const bool read = (host || us_fail(error, US_ILLEGAL_ARGUMENT, "an authority needs a 'host'")) &&
                      us_json_get_string(item, "port", &port_text, error) &&
                      (!port_text || us_java_parse_integer(port_text, 32, &port, error));
    us_filter_add_authority(filter, host, (int32_t)port);
    us_free(host);
    us_free(port_text);
    return read;
}

static bool read_pattern(us_pattern *pattern, const json_t *item, us_exception **error)
{
    const char *name = json_string_value(json_object_get(item, "kind"));
    us_pattern_kind kind = US_PATTERN_LITERAL;
    while (kind <= US_PATTERN_SUFFIX && !us_streq(name, us_pattern_kind_name(kind)))
        kind++;
    char *text = us_json_to_string(json_object_get(item, "value"));
    const bool read = us_pattern_init(pattern, text, kind, error);
    us_free(text);
    return read;
}

static bool read_into(us_patterns *patterns, const json_t *item, us_exception **error)
{
    us_pattern pattern;
    if (!read_pattern(&pattern, item, error))
        return false;
    US_PUSH(*patterns, pattern);
    return true;
}

static bool read_path(us_filter *filter, const json_t *item, us_exception **error)
{
    return read_into(&filter->paths, item, error);
}

static bool read_ssp(us_filter *filter, const json_t *item, us_exception **error)
{
    return read_into(&filter->ssps, item, error);
}

static bool read_group_part(us_filter *filter, const json_t *item, us_exception **error)
{
    const char *name = json_string_value(json_object_get(item, "part"));
    us_group_part part = {.part = US_URI_PART_PATH};
    while (part.part <= US_URI_PART_FRAGMENT && !us_streq(name, us_uri_part_name(part.part)))
        part.part++;
    if (part.part > US_URI_PART_FRAGMENT)
        return us_fail(error, US_ILLEGAL_ARGUMENT, "'part' must be path, query or fragment");
    if (!read_pattern(&part.pattern, item, error))
        return false;
    US_PUSH(US_LAST(filter->groups).parts, part);
    return true;
}

static bool read_group(us_filter *filter, const json_t *item, us_exception **error)
{
    us_filter_add_group(filter, true);
    return us_json_get_bool(item, "allow", &US_LAST(filter->groups).allow, error) &&
           read_list(filter, item, "parts", read_group_part, error);
}

static bool read_names(us_filter *filter, const json_t *object, const char *key,
                       void (*add)(us_filter *, const char *), us_exception **error)
{
    us_strings names = {0};
    const bool read = us_json_get_strings(object, key, &names, error);
    US_EACH(name, names)
        add(filter, *name);
    us_strings_free(&names);
    return read;
}

us_filter *us_filter_from_json(const json_t *object, us_exception **error)
{
    static const char *const keys[] = {"actions", "categories", "types",    "schemes", "authorities", "paths",
                                       "ssps",    "groups",     "priority", "order",   "autoVerify",  NULL};
    us_filter *filter = us_filter_new(NULL);
    if (us_json_check_keys(object, "a filter", keys, error) &&
        read_names(filter, object, "actions", us_filter_add_action, error) &&
        read_names(filter, object, "categories", us_filter_add_category, error) &&
        read_names(filter, object, "schemes", us_filter_add_scheme, error) &&
        read_list(filter, object, "types", read_type, error) &&
        read_list(filter, object, "authorities", read_authority, error) &&
        read_list(filter, object, "paths", read_path, error) &&
        read_list(filter, object, "ssps", read_ssp, error) &&
        read_list(filter, object, "groups", read_group, error) &&
        us_json_get_bits(object, "priority", (uint32_t *)&filter->priority, error) &&
        us_json_get_bits(object, "order", (uint32_t *)&filter->order, error) &&
        us_json_get_bool(object, "autoVerify", &filter->auto_verify, error))
        return filter;
    us_filter_free(filter);
    return NULL;
}
