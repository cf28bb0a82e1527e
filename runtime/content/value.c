#include "content/value.h"

#include "base/held.h"
#include "base/utf8.h"
#include "content/java.h"
#include "content/uri.h"

#include <inttypes.h>
#include <strings.h>

static const struct {
    const char *name;
    size_t item_size; /* 0 if there are no arrays of it */
    int bits;
} types[] = {
    [US_VALUE_NULL] = {"null", 0, 0},
    [US_VALUE_STRING] = {"string", sizeof(char *), 0},
    [US_VALUE_BOOLEAN] = {"boolean", 0, 0},
    [US_VALUE_BYTE] = {"byte", 0, 8},
    [US_VALUE_CHAR] = {"char", 0, 0},
    [US_VALUE_SHORT] = {"short", 0, 16},
    [US_VALUE_INT] = {"int", sizeof(int32_t), 32},
    [US_VALUE_LONG] = {"long", sizeof(int64_t), 64},
    [US_VALUE_FLOAT] = {"float", sizeof(float), 0},
    [US_VALUE_DOUBLE] = {"double", sizeof(double), 0},
    [US_VALUE_URI] = {"uri", 0, 0},
    [US_VALUE_COMPONENT] = {"component", 0, 0},
    [US_VALUE_INTENT] = {"intent", 0, 0},
    [US_VALUE_BUNDLE] = {"bundle", 0, 0},
    [US_VALUE_BINDER] = {"binder", 0, 0},
    [US_VALUE_PARCELABLE] = {"parcelable", 0, 0},
};

us_value_type us_value_item_type(int32_t type)
{
    const int32_t item = type & 0xff;
    const bool many = type - item == US_VALUE_ARRAY || type - item == US_VALUE_LIST;
    return many && item < (int32_t)US_COUNT(types) && types[item].item_size ? (us_value_type)item
                                                                            : US_VALUE_MISSING;
}

static us_value item_of(us_value_type type, const void *items, size_t index)
{
    us_value item = {.type = type};
    if (type == US_VALUE_STRING)
        item.string = ((char *const *)items)[index];
    else if (type == US_VALUE_INT)
        item.integer = ((const int32_t *)items)[index];
    else if (type == US_VALUE_LONG)
        item.integer = ((const int64_t *)items)[index];
    else
        item.real = type == US_VALUE_FLOAT ? ((const float *)items)[index] : ((const double *)items)[index];
    return item;
}

us_value us_value_item(const us_value *items, size_t index)
{
    return item_of(us_value_item_type(items->type), items->object, index);
}

void us_value_append(us_value *items, const us_value *item)
{
    const us_value_type type = us_value_item_type(items->type);
    const size_t index = items->count++;
    if ((index & (index - 1)) == 0) /* the room doubles */
        items->object = us_realloc(items->object, (index ? index * 2 : 1) * types[type].item_size);
    if (type == US_VALUE_STRING)
        ((char **)items->object)[index] = us_strdup(item->string);
    else if (type == US_VALUE_INT)
        ((int32_t *)items->object)[index] = (int32_t)item->integer;
    else if (type == US_VALUE_LONG)
        ((int64_t *)items->object)[index] = item->integer;
    else if (type == US_VALUE_FLOAT)
        ((float *)items->object)[index] = (float)item->real;
    else
        ((double *)items->object)[index] = item->real;
}

us_value us_value_of_items(int32_t type, const void *items, size_t count)
{
    /* Even an empty array has memory, as NULL means that there is no array. */
    us_value copy = {.type = type, .object = us_alloc(1)};
    for (size_t i = 0; i < count; i++) {
        const us_value item = item_of(us_value_item_type(type), items, i);
        us_value_append(&copy, &item);
    }
    return copy;
}

us_value us_value_copy(const us_value *value)
{
    if (us_value_item_type(value->type))
        return us_value_of_items(value->type, value->object, value->count);
    us_value copy = *value;
    copy.string = us_strdup(value->string);
    if (value->type == US_VALUE_URI)
        copy.object = us_uri_copy(value->object);
    else if (value->type == US_VALUE_COMPONENT)
        copy.object = us_component_name_copy(value->object);
    else if (value->type == US_VALUE_INTENT)
        copy.object = us_intent_copy(value->object);
    else if (value->type == US_VALUE_BUNDLE || value->type == US_VALUE_PARCELABLE)
        copy.object = us_bundle_copy(value->object);
    return copy;
}

void us_value_release(us_value *value)
{
    for (size_t i = 0; i < value->count; i++)
        us_free(us_value_item(value, i).string);
    us_free(value->string);
    if (value->type == US_VALUE_INTENT)
        us_intent_free(value->object);
    else if (value->type == US_VALUE_BUNDLE || value->type == US_VALUE_PARCELABLE)
        us_bundle_free(value->object);
    else if (value->type != US_VALUE_BINDER)
        us_free(value->object);
    *value = (us_value){0};
}

static bool parse_first_unit(us_value *value, const char *text, us_exception **error)
{
    us_units units;
    us_units_init(&units, text);
    value->integer = units.count ? units.items[0] : 0;
    us_units_release(&units);
    return *text || us_fail(error, US_ILLEGAL_ARGUMENT, "a char needs one character");
}

bool us_value_parse(const us_profile *profile, us_value *value, us_value_type type, const char *text,
                    us_exception **error)
{
    *value = (us_value){.type = type};
    switch (type) {
    case US_VALUE_STRING:
        value->string = us_strdup(text);
        return true;
    case US_VALUE_BOOLEAN:
        value->integer = strcasecmp(text, "true") == 0;
        return true;
    case US_VALUE_CHAR:
        return parse_first_unit(value, text, error);
    case US_VALUE_FLOAT:
    case US_VALUE_DOUBLE:
        return us_java_parse_real(text, type == US_VALUE_FLOAT, &value->real, error);
    case US_VALUE_URI:
        value->object = us_uri_parse_on(profile, text);
        return true;
    case US_VALUE_COMPONENT:
        value->object = us_component_name_parse(text);
        return value->object || us_fail(error, US_ILLEGAL_ARGUMENT, "Bad component name: %s", text);
    default:
        return !types[type].bits || us_java_parse_integer(text, types[type].bits, &value->integer, error);
    }
}

static char *items_to_string(const us_value *items)
{
    us_text text = {0};
    us_text_add_char(&text, '[');
    for (size_t i = 0; i < items->count; i++) {
        const us_value item = us_value_item(items, i);
        char *printed = us_value_to_string(&item);
        us_text_printf(&text, "%s%s", i ? ", " : "", printed);
        us_free(printed);
    }
    us_text_add_char(&text, ']');
    return us_text_take(&text);
}

char *us_value_to_string(const us_value *value)
{
    us_text text = {0};
    switch (value->type) {
    case US_VALUE_NULL:
    case US_VALUE_STRING:
    case US_VALUE_PARCELABLE:
        return us_strdup(us_or_null(value->string));
    case US_VALUE_BOOLEAN:
        return us_strdup(value->integer ? "true" : "false");
    case US_VALUE_CHAR:
        us_text_add_code_point(&text, (int32_t)value->integer);
        return us_text_take(&text);
    case US_VALUE_FLOAT:
    case US_VALUE_DOUBLE:
        us_text_add_java_real(&text, value->real, value->type == US_VALUE_FLOAT);
        return us_text_take(&text);
    case US_VALUE_URI:
        return us_strdup(us_uri_string(value->object));
    case US_VALUE_COMPONENT:
        return us_component_name_to_string(value->object);
    case US_VALUE_INTENT:
        return us_intent_to_string(value->object);
    case US_VALUE_BUNDLE:
        return us_bundle_to_string(value->object);
    case US_VALUE_BINDER:
        return us_strdup("android.os.IBinder");
    default:
        return us_value_item_type(value->type) ? items_to_string(value)
                                               : us_format("%" PRId64, value->integer);
    }
}

char *us_value_type_name(int32_t type)
{
    const char *name = types[type & 0xff].name;
    if (type & US_VALUE_LIST)
        return us_format("list<%s>", name);
    return us_format("%s%s", name, type & US_VALUE_ARRAY ? "[]" : "");
}

int32_t us_value_type_named(const char *name)
{
    const int32_t shape = us_starts_with(name, "list<") ? US_VALUE_LIST
                          : us_ends_with(name, "[]")    ? US_VALUE_ARRAY
                                                        : 0;
    for (int32_t item = US_VALUE_NULL; item < (int32_t)US_COUNT(types); item++) {
        char *spelling = us_value_type_name(shape + item);
        const bool found = us_streq(spelling, name) && (!shape || types[item].item_size);
        us_free(spelling);
        if (found)
            return shape + item;
    }
    return US_VALUE_MISSING;
}

/* In the order of the types, from US_VALUE_STRING. */
static const char letters[] = "SBbcsilfd";

char us_value_type_letter(int32_t type)
{
    return type >= US_VALUE_STRING && type <= US_VALUE_DOUBLE ? letters[type - US_VALUE_STRING] : '\0';
}

us_value_type us_value_type_lettered(char letter)
{
    const char *found = letter ? strchr(letters, letter) : NULL;
    return found ? (us_value_type)(US_VALUE_STRING + (found - letters)) : US_VALUE_MISSING;
}
