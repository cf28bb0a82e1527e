#include "package/reader.h"

#include <stdlib.h>

static bool is_float(const char *text)
{
    char *end;
    (void)strtof(text, &end);
    return end != text && !*end && !text[strspn(text, "0123456789+-.eE")];
}

/* android:value takes any type, so aapt2 tries each in turn. */
static us_meta_type type_of(us_res_value *value)
{
    if (value->type == US_RES_SOURCE) {
        if (us_source_boolean(value->text, &value->data))
            value->type = US_RES_BOOLEAN;
        else if (us_source_integer(value->text, &value->data) || us_source_colour(value->text, &value->data))
            value->type = US_RES_INTEGER;
        else if (is_float(value->text))
            return US_META_FLOAT;
    }
    switch (value->type) {
    case US_RES_BOOLEAN:
        return US_META_BOOLEAN;
    case US_RES_INTEGER:
        return US_META_INTEGER;
    case US_RES_FLOAT:
        return US_META_FLOAT;
    default:
        return US_META_STRING;
    }
}

void us_read_meta_data(us_reader *reader, const us_xml_element *element, us_meta_data *meta_data)
{
    us_meta_entry entry = {.name = us_reader_keep(reader, us_read_string(reader, element, US_ATTR_NAME))};
    if (!entry.name)
        us_reader_refuse(reader, element, US_MALFORMED, "<meta-data> requires an android:name attribute");
    us_res_value value = us_read_unresolved(reader, element, US_ATTR_RESOURCE);
    entry.type = US_META_RESOURCE;
    if (value.type == US_RES_NONE) {
        value = us_read_value(reader, element, US_ATTR_VALUE);
        entry.type = type_of(&value);
    }
    entry.text = us_reader_keep(reader, us_res_value_text(reader, value));
    entry.number = entry.type == US_META_STRING || entry.type == US_META_FLOAT ? 0 : (int32_t)value.data;
    if (entry.text)
        US_PUSH(*meta_data, entry);
    else if (!us_xml_find(element, US_ATTR_VALUE) && !us_xml_raw(element, US_XML_TOOLS, "node"))
        us_reader_refuse(reader, element, US_MALFORMED,
                         "<meta-data> requires an android:value or android:resource attribute");
}
