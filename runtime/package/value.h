/* The value of an attribute or a resource, from either a binary or a text file. */
#ifndef US_PACKAGE_VALUE_H
#define US_PACKAGE_VALUE_H

#include "base/arena.h"

typedef enum us_attribute {
    US_ATTR_UNKNOWN,
#define ATTRIBUTE(key, name, id) US_ATTR_##key,
#include "package/attributes.def"
#undef ATTRIBUTE
    US_ATTR_COUNT
} us_attribute;

typedef enum us_res_value_type {
    US_RES_NONE,
    US_RES_SOURCE, /* text that aapt has yet to give a type */
    US_RES_STRING,
    US_RES_INTEGER,
    US_RES_BOOLEAN,
    US_RES_FLOAT,
    US_RES_REFERENCE, /* by the id in `data`, or by the name in `text`: "@string/name" */
    US_RES_UNKNOWN    /* `text` could not be resolved */
} us_res_value_type;

typedef struct us_res_value {
    us_res_value_type type;
    uint32_t data;
    const char *text;
} us_res_value;

const char *us_attribute_name(us_attribute attribute);
us_attribute us_attribute_by_name(const char *name);
us_attribute us_attribute_by_id(uint32_t id);
uint32_t us_attribute_id(us_attribute attribute);

/* What aapt2 makes of source text. */
us_res_value us_res_value_from_source(const char *text,
                                      us_arena *arena); /* a reference, none, or still source */
const char *us_source_string(const char *text, us_arena *arena);
const char *us_source_resource_string(const char *text, us_arena *arena); /* the rules of strings.xml */
bool us_source_boolean(const char *text, uint32_t *value);
bool us_source_integer(const char *text, uint32_t *value);
bool us_source_colour(const char *text, uint32_t *value);

/* Whether the attribute takes names ("singleTop", "orientation|keyboard") and not numbers. */
bool us_attribute_has_symbols(us_attribute attribute);
bool us_attribute_has_flags(us_attribute attribute);

/* `*unknown` becomes NULL, or a new string: the first name that the attribute does not have. */
uint32_t us_source_symbols(us_attribute attribute, const char *text, char **unknown);

#endif
