/* One tree for text and binary XML. */
#ifndef US_PACKAGE_XML_H
#define US_PACKAGE_XML_H

#include "package/value.h"

#include <understudy/exception.h>

typedef enum us_xml_namespace { US_XML_PLAIN, US_XML_ANDROID, US_XML_TOOLS, US_XML_OTHER } us_xml_namespace;

typedef struct us_xml_attribute {
    us_attribute key;
    us_xml_namespace space;
    const char *name;
    const char *raw; /* the text as written, which a binary file may lack */
    us_res_value value;
} us_xml_attribute;

typedef struct us_xml_element {
    const char *name;
    const char *text; /* of an element without element children; see us_xml_parse_resources() */
    us_xml_attribute *attributes;
    uint32_t attribute_count;
    int32_t line;
    struct us_xml_element *parent, *children, *last_child, *next;
} us_xml_element;

/* Start from {.file, .arena}. The tree lives in the arena, and borrows nothing from the input. */
typedef struct us_xml {
    const char *file;
    us_arena *arena;
    bool binary;
    us_xml_element *root;
    size_t element_count, size; /* may start above 0, to share the limits with other files */
    us_xml_element *open;
    size_t depth;
} us_xml;

#define US_XML_CHILDREN(child, element) \
    for (const us_xml_element *child = (element)->children; child; child = child->next)

bool us_xml_is_binary(const void *bytes, size_t size);
bool us_xml_parse_binary(us_xml *xml, const void *bytes, size_t size, us_exception **error);
bool us_xml_parse_text(us_xml *xml, const char *text, us_exception **error);

/* Also keeps the text of elements. Markup inside a <string> leaves only its text. */
bool us_xml_parse_resources(us_xml *xml, const char *text, us_exception **error);

const us_xml_attribute *us_xml_find(const us_xml_element *element, us_attribute key);
const us_xml_attribute *us_xml_find_named(const us_xml_element *element, us_xml_namespace space,
                                          const char *name);
const char *us_xml_raw(const us_xml_element *element, us_xml_namespace space, const char *name); /* or NULL */
bool us_xml_is(const us_xml_element *element, const char *name);

/* For the two parsers. They fail at a limit. */
us_xml_namespace us_xml_namespace_of(const char *uri);
us_xml_element *us_xml_open(us_xml *xml, int32_t line, size_t attribute_count, us_exception **error);
void us_xml_close(us_xml *xml);
bool us_xml_spend(us_xml *xml, size_t size, us_exception **error);

#endif
