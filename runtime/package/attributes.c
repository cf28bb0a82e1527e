/* An attribute's value as the platform's TypedArray gives it: resolved, and converted to the type asked for.
 */
#include "package/reader.h"

#include "package/bounds.h"

#include <stdio.h>

us_res_value us_read_unresolved(us_reader *reader, const us_xml_element *element, us_attribute key)
{
    const us_xml_attribute *attribute = reader->failure ? NULL : us_xml_find(element, key);
    if (!attribute || (attribute->value.text && !us_reader_spend(reader, strlen(attribute->value.text))))
        return (us_res_value){0};
    if (attribute->value.type != US_RES_SOURCE)
        return attribute->value;
    return us_res_value_from_source(attribute->value.text, &reader->scratch);
}

/* In a decoded manifest, a bare id is a reference that the decoder could not name. */
static bool is_bare_id(const char *text)
{
    text += *text == '@';
    return us_starts_with(text, "0x7f") && strlen(text) == 10;
}

typedef struct resolved {
    us_res_value value;
    bool by_level, varies;
} resolved;

static resolved resolve(us_reader *reader, us_res_value value, bool asks_variation)
{
    resolved result = {value, false, false};
    for (int depth = 0; result.value.type == US_RES_REFERENCE; depth++) {
        us_resource found;
        if (depth == US_MAX_REFERENCE_DEPTH ||
            !us_resources_find(&reader->resources, &result.value, &found) || found.is_style) {
            result.value =
                (us_res_value){US_RES_UNKNOWN, result.value.data, us_res_value_text(reader, result.value)};
            break;
        }
        result.varies |= asks_variation && us_resources_varies(&reader->resources, &result.value);
        result.by_level |= found.level > 0;
        result.value = found.value;
        if (found.value.text && !us_reader_spend(reader, strlen(found.value.text)))
            result.value = (us_res_value){0};
    }
    if (reader->resources.failure)
        us_reader_fail(reader, NULL, "%s", us_exception_message(reader->resources.failure));
    return result;
}

us_res_value us_resolve_quietly(us_reader *reader, us_res_value value)
{
    return resolve(reader, value, false).value;
}

static void warn_unresolved(us_reader *reader, const us_xml_element *element, us_attribute key,
                            const char *name, const char *consequence)
{
    char *remedy =
        reader->from_source && *name == '@' ? us_format("; give it with --placeholder %s=VALUE", name) : NULL;
    us_reader_warn(reader, element, name, "cannot resolve %s, so android:%s %s%s", name,
                   us_attribute_name(key), consequence, remedy ? remedy : "");
    us_free(remedy);
}

static us_res_value read_resolved(us_reader *reader, const us_xml_element *element, us_attribute key,
                                  bool must_not_vary, const char *if_unknown)
{
    const us_res_value written = us_read_unresolved(reader, element, key);
    if (written.type != US_RES_REFERENCE && written.type != US_RES_UNKNOWN)
        return written;
    const resolved result = resolve(reader, written, must_not_vary && !reader->options->default_resources);
    reader->package->device_differs |= result.by_level || result.varies;
    if (result.varies) {
        const char *name = us_res_value_text(reader, written);
        us_reader_warn(reader, element, name,
                       "android:%s counts as absent, as on a device: %s varies by configuration",
                       us_attribute_name(key), name);
        return (us_res_value){0};
    }
    /* A missing placeholder has had its own warning. */
    if (result.value.type == US_RES_UNKNOWN && !strstr(result.value.text, "${"))
        warn_unresolved(reader, element, key, result.value.text, if_unknown);
    return result.value;
}

#define STAYS "stays as written"
#define IS_IGNORED "is ignored"

us_res_value us_read_value(us_reader *reader, const us_xml_element *element, us_attribute key)
{
    return read_resolved(reader, element, key, false, STAYS);
}

const char *us_res_value_text(us_reader *reader, us_res_value value)
{
    char digits[32];
    float real;
    switch (value.type) {
    case US_RES_NONE:
        return NULL;
    case US_RES_SOURCE:
        return us_source_string(value.text, &reader->scratch);
    case US_RES_BOOLEAN:
        return value.data ? "true" : "false";
    case US_RES_INTEGER:
        snprintf(digits, sizeof digits, "%d", (int32_t)value.data);
        break;
    case US_RES_FLOAT:
        memcpy(&real, &value.data, sizeof real);
        snprintf(digits, sizeof digits, "%.7g", (double)real);
        break;
    default:
        if (value.text)
            return value.text;
        snprintf(digits, sizeof digits, "@0x%08x", value.data);
    }
    return us_arena_strdup(&reader->scratch, digits);
}

const char *us_read_string(us_reader *reader, const us_xml_element *element, us_attribute key)
{
    return us_res_value_text(reader, read_resolved(reader, element, key, true, STAYS));
}

const char *us_read_known_string(us_reader *reader, const us_xml_element *element, us_attribute key)
{
    const us_res_value value = read_resolved(reader, element, key, true, IS_IGNORED);
    return value.type == US_RES_UNKNOWN ? NULL : us_res_value_text(reader, value);
}

const char *us_read_label(us_reader *reader, const us_xml_element *element)
{
    const us_res_value label = us_resolve_quietly(reader, us_read_unresolved(reader, element, US_ATTR_LABEL));
    return us_reader_keep(reader, us_res_value_text(reader, label));
}

static void reject(us_reader *reader, const us_xml_element *element, us_attribute key, const char *text,
                   const char *wanted)
{
    if (is_bare_id(text))
        warn_unresolved(reader, element, key, text, IS_IGNORED);
    else
        us_reader_fail(reader, element, "android:%s must be %s, not '%s'", us_attribute_name(key), wanted,
                       text);
}

bool us_read_boolean(us_reader *reader, const us_xml_element *element, us_attribute key, bool fallback)
{
    us_res_value value = read_resolved(reader, element, key, false, IS_IGNORED);
    switch (value.type) {
    case US_RES_SOURCE:
        if (us_source_boolean(value.text, &value.data))
            return value.data;
        reject(reader, element, key, value.text, "true or false");
        return fallback;
    case US_RES_STRING:
        return us_streq(value.text, "1") || us_streq(value.text, "true") || us_streq(value.text, "TRUE");
    case US_RES_BOOLEAN:
    case US_RES_INTEGER:
        return value.data;
    default:
        return fallback;
    }
}

static int32_t read_symbols(us_reader *reader, const us_xml_element *element, us_attribute key,
                            const char *text)
{
    char *unknown;
    const uint32_t value = us_source_symbols(key, text, &unknown);
    /* Each release adds flags, so one that is not known here need not be a mistake. */
    if (unknown && us_attribute_has_flags(key))
        us_reader_warn(reader, element, unknown, "android:%s has no flag '%s'; it is ignored",
                       us_attribute_name(key), unknown);
    else if (unknown)
        us_reader_fail(reader, element, "android:%s has no value '%s'", us_attribute_name(key), unknown);
    us_free(unknown);
    return (int32_t)value;
}

int32_t us_read_integer(us_reader *reader, const us_xml_element *element, us_attribute key, int32_t fallback)
{
    us_res_value value = read_resolved(reader, element, key, false, IS_IGNORED);
    if (value.type == US_RES_INTEGER || value.type == US_RES_BOOLEAN)
        return (int32_t)value.data;
    if (value.type != US_RES_SOURCE && value.type != US_RES_STRING)
        return fallback;
    /* aapt2 wants names for these, but resources and decoders give numbers. */
    if (us_source_integer(value.text, &value.data) && (value.data == INT32_MAX || !is_bare_id(value.text)))
        return (int32_t)value.data;
    if (value.type == US_RES_SOURCE && us_attribute_has_symbols(key) && !is_bare_id(value.text))
        return read_symbols(reader, element, key, value.text);
    reject(reader, element, key, value.text, "a whole number");
    return fallback;
}
