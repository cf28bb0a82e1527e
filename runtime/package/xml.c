#include "package/xml.h"

#include "package/bounds.h"

const us_xml_attribute *us_xml_find(const us_xml_element *element, us_attribute key)
{
    for (uint32_t i = 0; i < element->attribute_count; i++) {
        if (element->attributes[i].key == key)
            return &element->attributes[i];
    }
    return NULL;
}

const us_xml_attribute *us_xml_find_named(const us_xml_element *element, us_xml_namespace space,
                                          const char *name)
{
    for (uint32_t i = 0; i < element->attribute_count; i++) {
        if (element->attributes[i].space == space && us_streq(element->attributes[i].name, name))
            return &element->attributes[i];
    }
    return NULL;
}

const char *us_xml_raw(const us_xml_element *element, us_xml_namespace space, const char *name)
{
    const us_xml_attribute *attribute = us_xml_find_named(element, space, name);
    return attribute ? attribute->raw : NULL;
}

bool us_xml_is(const us_xml_element *element, const char *name)
{
    return us_streq(element->name, name);
}

us_xml_namespace us_xml_namespace_of(const char *uri)
{
    if (!uri || !*uri)
        return US_XML_PLAIN;
    if (us_streq(uri, "http://schemas.android.com/apk/res/android"))
        return US_XML_ANDROID;
    return us_streq(uri, "http://schemas.android.com/tools") ? US_XML_TOOLS : US_XML_OTHER;
}

bool us_xml_spend(us_xml *xml, size_t size, us_exception **error)
{
    xml->size += size;
    return xml->size <= 2 * US_MAX_VALUES ||
           us_fail(error, US_IO_EXCEPTION, "%s: its XML expands past the limit of %zu MiB", xml->file,
                   2 * US_MAX_VALUES / US_MIB);
}

static bool within(const us_xml *xml, int32_t line, size_t count, int limit, const char *what,
                   us_exception **error)
{
    return count <= (size_t)limit || us_fail(error, US_IO_EXCEPTION, "%s:%d: more than the limit of %d %s",
                                             xml->file, line, limit, what);
}

us_xml_element *us_xml_open(us_xml *xml, int32_t line, size_t attribute_count, us_exception **error)
{
    if (!within(xml, line, ++xml->depth, US_MAX_XML_DEPTH, "nested elements", error) ||
        !within(xml, line, ++xml->element_count, US_MAX_XML_ELEMENTS, "elements", error) ||
        !within(xml, line, attribute_count, US_MAX_XML_ATTRIBUTES, "attributes", error) ||
        !us_xml_spend(xml, attribute_count * sizeof(us_xml_attribute), error))
        return NULL;
    us_xml_element *element = us_arena_alloc(xml->arena, sizeof *element);
    element->attributes = us_arena_alloc(xml->arena, attribute_count * sizeof *element->attributes);
    element->line = line;
    element->parent = xml->open;
    if (!xml->open)
        xml->root = element;
    else if (xml->open->last_child)
        xml->open->last_child = xml->open->last_child->next = element;
    else
        xml->open->last_child = xml->open->children = element;
    xml->open = element;
    return element;
}

void us_xml_close(us_xml *xml)
{
    xml->open = xml->open->parent;
    xml->depth--;
}
