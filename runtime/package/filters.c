/* <intent-filter>, and the other elements that hold patterns. */
#include "package/reader.h"

#include "base/suggest.h"
#include "content/filter.h"
#include "package/bounds.h"

#include <stdlib.h>

enum { KIND_COUNT = US_PATTERN_SUFFIX + 1, BYTES_PER_ADVANCED_CHARACTER = 16 };

/* By us_pattern_kind, which is also the order in which the platform reads one <data>. */
typedef us_attribute pattern_attributes[KIND_COUNT];

static const pattern_attributes ssp_attributes = {US_ATTR_SSP, US_ATTR_SSP_PREFIX, US_ATTR_SSP_PATTERN,
                                                  US_ATTR_SSP_ADVANCED_PATTERN, US_ATTR_SSP_SUFFIX};
static const pattern_attributes part_attributes[] = {
    [US_URI_PART_PATH] = {US_ATTR_PATH, US_ATTR_PATH_PREFIX, US_ATTR_PATH_PATTERN,
                          US_ATTR_PATH_ADVANCED_PATTERN, US_ATTR_PATH_SUFFIX},
    [US_URI_PART_QUERY] = {US_ATTR_QUERY, US_ATTR_QUERY_PREFIX, US_ATTR_QUERY_PATTERN,
                           US_ATTR_QUERY_ADVANCED_PATTERN, US_ATTR_QUERY_SUFFIX},
    [US_URI_PART_FRAGMENT] = {US_ATTR_FRAGMENT, US_ATTR_FRAGMENT_PREFIX, US_ATTR_FRAGMENT_PATTERN,
                              US_ATTR_FRAGMENT_ADVANCED_PATTERN, US_ATTR_FRAGMENT_SUFFIX},
};

static bool is_parsed(const us_profile *profile, us_attribute key)
{
    if (key == US_ATTR_PATH_ADVANCED_PATTERN)
        return profile->parses_advanced_paths;
    if (key == US_ATTR_PATH_SUFFIX || key == US_ATTR_SSP_SUFFIX || key == US_ATTR_SSP_ADVANCED_PATTERN)
        return profile->parses_suffix_patterns;
    return true;
}

static const char *read_pattern(us_reader *reader, const us_xml_element *element,
                                const pattern_attributes keys, us_pattern_kind kind)
{
    const char *name = us_attribute_name(keys[kind]);
    if (!us_xml_find(element, keys[kind]))
        return NULL;
    if (!is_parsed(reader->profile, keys[kind])) {
        us_reader_note(reader, element, name, "API %d ignores android:%s", reader->profile->api, name);
        return NULL;
    }
    if (++reader->pattern_count > US_MAX_PATTERNS)
        us_reader_fail(reader, element, "more than the limit of %d paths and other patterns",
                       US_MAX_PATTERNS);
    const char *pattern = us_read_string(reader, element, keys[kind]);
    if (pattern && kind == US_PATTERN_ADVANCED &&
        !us_reader_spend(reader, strlen(pattern) * BYTES_PER_ADVANCED_CHARACTER))
        return NULL;
    return pattern;
}

/* Takes over an exception that the platform's parser does not expect. */
static void refuse_thrown(us_reader *reader, const us_xml_element *element, const char *code,
                          us_exception *thrown)
{
    if (thrown)
        us_reader_refuse(reader, element, code, "%s", us_exception_text(thrown));
    us_exception_free(thrown);
}

/* As Integer.parseInt(). */
static bool parse_port(const char *text, int32_t *port)
{
    const char *digits = text + (*text == '-' || *text == '+');
    const long long number = strtoll(text, NULL, 10);
    *port = (int32_t)number;
    return *digits && !digits[strspn(digits, "0123456789")] && number >= INT32_MIN && number <= INT32_MAX;
}

static void read_authority(us_reader *reader, const us_xml_element *data, us_filter *filter)
{
    const char *host = us_read_string(reader, data, US_ATTR_HOST);
    const char *port_text = us_read_known_string(reader, data, US_ATTR_PORT);
    int32_t port = -1;
    if (!host && port_text)
        us_reader_note(reader, data, NULL, "a port is ignored without a host in the same <data>");
    else if (port_text && !parse_port(port_text, &port))
        us_reader_refuse(reader, data, US_UNEXPECTED,
                         "java.lang.NumberFormatException: For input string: \"%s\"", port_text);
    else if (host)
        us_filter_add_authority(filter, host, port);
}

static bool is_only_for_groups(us_attribute key)
{
    for (size_t kind = 0; kind < KIND_COUNT; kind++) {
        if (key == part_attributes[US_URI_PART_QUERY][kind] ||
            key == part_attributes[US_URI_PART_FRAGMENT][kind])
            return true;
    }
    return false;
}

static void note_misspelled(us_reader *reader, const us_xml_element *data, const char *name)
{
    us_suggestion suggestion = {.typed = name};
    for (us_attribute key = 1; key < US_ATTR_COUNT; key++)
        us_suggestion_offer(&suggestion, us_attribute_name(key));
    us_reader_note(reader, data, name, "android:%s is ignored in <data>%s", name,
                   us_suggestion_hint(&suggestion));
}

/* Each of these leaves a filter that takes other intents than its author meant. */
static void note_ignored_attributes(us_reader *reader, const us_xml_element *data)
{
    for (size_t i = 0; i < data->attribute_count && reader->package->notes.count <= US_MAX_WARNINGS; i++) {
        const us_xml_attribute *attribute = &data->attributes[i];
        if (is_only_for_groups(attribute->key))
            us_reader_note(reader, data, NULL, "android:%s is ignored outside <uri-relative-filter-group>",
                           us_attribute_name(attribute->key));
        else if (attribute->key || !attribute->name)
            continue;
        else if (attribute->space == US_XML_PLAIN && us_attribute_by_name(attribute->name))
            us_reader_note(reader, data, NULL, "%s is ignored without the prefix android:", attribute->name);
        else if (attribute->space == US_XML_ANDROID && !us_map_get(&reader->said, attribute->name))
            note_misspelled(reader, data, attribute->name);
    }
}

static void read_data(us_reader *reader, const us_xml_element *data, us_filter *filter)
{
    us_exception *thrown = NULL;
    note_ignored_attributes(reader, data);
    const char *type = us_read_known_string(reader, data, US_ATTR_MIME_TYPE);
    if (type && !us_filter_add_type(filter, type, &thrown)) {
        refuse_thrown(reader, data, US_MALFORMED, thrown);
        return;
    }
    const char *scheme = us_read_string(reader, data, US_ATTR_SCHEME);
    if (scheme)
        us_filter_add_scheme(filter, scheme);
    read_authority(reader, data, filter);
    for (us_pattern_kind kind = US_PATTERN_LITERAL; kind <= US_PATTERN_SUFFIX; kind++) {
        const char *ssp = read_pattern(reader, data, ssp_attributes, kind);
        const char *path = read_pattern(reader, data, part_attributes[US_URI_PART_PATH], kind);
        if (ssp)
            us_filter_add_ssp(filter, ssp, kind, &thrown);
        if (path)
            us_filter_add_path(filter, path, kind, &thrown);
    }
    refuse_thrown(reader, data, US_UNEXPECTED, thrown);
}

static void read_group(us_reader *reader, const us_xml_element *group, us_filter *filter)
{
    if (!reader->profile->parses_filter_groups) {
        us_reader_note(reader, group, group->name, "API %d ignores <%s>", reader->profile->api, group->name);
        return;
    }
    const bool allow = us_read_boolean(reader, group, US_ATTR_ALLOW, true);
    bool started = false; /* the platform drops a group without parts */
    US_XML_CHILDREN(data, group) {
        us_exception *thrown = NULL;
        for (us_uri_part part = US_URI_PART_PATH; part <= US_URI_PART_FRAGMENT && us_xml_is(data, "data");
             part++) {
            for (us_pattern_kind kind = US_PATTERN_LITERAL; kind <= US_PATTERN_SUFFIX; kind++) {
                const char *pattern = read_pattern(reader, data, part_attributes[part], kind);
                if (!pattern)
                    continue;
                if (!started)
                    us_filter_add_group(filter, allow);
                started = true;
                us_filter_add_group_part(filter, part, pattern, kind, &thrown);
            }
        }
        refuse_thrown(reader, data, US_UNEXPECTED, thrown);
    }
}

/* The platform reads this attribute by its name, and resolves nothing. */
static const char *read_raw_name(us_reader *reader, const us_xml_element *element)
{
    const us_xml_attribute *attribute = us_xml_find_named(element, US_XML_ANDROID, "name");
    if (!attribute)
        return NULL;
    us_res_value value = attribute->value;
    if (value.type == US_RES_SOURCE)
        value = us_res_value_from_source(value.text, &reader->scratch);
    const char *name = us_res_value_text(reader, value);
    if (!reader->from_source && attribute->raw)
        name = attribute->raw;
    else if (!reader->from_source && value.type == US_RES_REFERENCE)
        name = us_reader_keep_format(reader, "@%d", (int32_t)value.data);
    if (value.type == US_RES_REFERENCE)
        us_reader_warn(reader, element, name, "a device does not resolve %s in <%s>; write the name itself",
                       name, element->name);
    return name && us_reader_spend(reader, strlen(name)) ? name : NULL;
}

static void read_action_or_category(us_reader *reader, const us_xml_element *element, us_filter *filter)
{
    const char *name = read_raw_name(reader, element);
    if (!name || (!*name && reader->package->target_sdk >= reader->profile->empty_action_refused_from))
        us_reader_refuse(reader, element, US_MALFORMED, "No value supplied for <android:name>");
    else if (us_xml_is(element, "action"))
        us_filter_add_action(filter, name);
    else
        us_filter_add_category(filter, name);
}

static bool has_too_many_names(const us_filter *filter)
{
    return filter->actions.count > US_MAX_FILTER_NAMES || filter->categories.count > US_MAX_FILTER_NAMES ||
           filter->schemes.count > US_MAX_FILTER_NAMES || filter->types.count > US_MAX_FILTER_NAMES;
}

us_filter *us_read_filter(us_reader *reader, const us_xml_element *element)
{
    us_filter *filter = us_filter_new(NULL);
    us_reader_spend(reader, strlen(reader->file));
    if (++reader->filter_count > US_MAX_FILTERS)
        us_reader_fail(reader, element, "more than the limit of %d filters", US_MAX_FILTERS);
    filter->file = us_strdup(reader->file);
    filter->line = element->line;
    filter->priority = us_read_integer(reader, element, US_ATTR_PRIORITY, 0);
    filter->auto_verify = us_read_boolean(reader, element, US_ATTR_AUTO_VERIFY, false);
    if (reader->profile->parses_filter_order)
        filter->order = us_read_integer(reader, element, US_ATTR_ORDER, 0);
    for (const us_xml_element *child = element->children; child && !reader->failure; child = child->next) {
        if (us_xml_is(child, "action") || us_xml_is(child, "category"))
            read_action_or_category(reader, child, filter);
        else if (us_xml_is(child, "data"))
            read_data(reader, child, filter);
        else if (us_xml_is(child, "uri-relative-filter-group"))
            read_group(reader, child, filter);
        else
            us_reader_note(reader, child, NULL, "<%s> is ignored inside <%s>", child->name, element->name);
        if (has_too_many_names(filter))
            us_reader_fail(reader, element,
                           "more than the limit of %d actions, categories, schemes or types in a filter",
                           US_MAX_FILTER_NAMES);
    }
    return filter;
}

void us_read_path_rule(us_reader *reader, const us_xml_element *element, us_component *provider)
{
    /* Of several attributes, the platform takes the last of these. */
    static const us_pattern_kind kinds[] = {US_PATTERN_LITERAL, US_PATTERN_SUFFIX, US_PATTERN_PREFIX,
                                            US_PATTERN_GLOB, US_PATTERN_ADVANCED};
    us_path_rule rule = {0};
    for (size_t i = 0; i < KIND_COUNT; i++) {
        const char *path = read_pattern(reader, element, part_attributes[US_URI_PART_PATH], kinds[i]);
        if (path)
            rule = (us_path_rule){.kind = (int32_t)kinds[i], .path = us_reader_keep(reader, path)};
    }
    if (!rule.path)
        return;
    if (us_xml_is(element, "grant-uri-permission")) {
        provider->grant_uri_permissions = true;
        US_PUSH(provider->uri_grants, rule);
        return;
    }
    const char *both = us_read_permission(reader, element, US_ATTR_PERMISSION, NULL);
    rule.read_permission = us_read_permission(reader, element, US_ATTR_READ_PERMISSION, both);
    rule.write_permission = us_read_permission(reader, element, US_ATTR_WRITE_PERMISSION, both);
    if (rule.read_permission || rule.write_permission)
        US_PUSH(provider->path_permissions, rule);
}
