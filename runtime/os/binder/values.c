#include "os/binder/values.h"

#include "os/binder/parcel.h"

#include <understudy/intent.h>
#include <understudy/transaction.h>

static us_codec *codecs;

void us_codec_add(us_codec *codec)
{
    codec->next = codecs;
    codecs = codec;
}

static bool is_word(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && strncmp(text, word, length) == 0;
}

bool us_value_type_parse(const char *text, us_value_type_info *type)
{
    *type = (us_value_type_info){.is_const = us_starts_with(text, "const ")};
    const char *base = text + (type->is_const ? strlen("const ") : 0);
    const size_t length = strcspn(base, " *");
    const char *star = strchr(base, '*');
    if (!star) {
        type->size = us_streq(base, "bool")                                    ? sizeof(bool)
                     : us_streq(base, "int32_t") || us_streq(base, "uint32_t") ? sizeof(int32_t)
                     : us_streq(base, "int64_t")                               ? sizeof(int64_t)
                                                                               : 0;
        return type->size || us_streq(base, "void");
    }
    type->is_list = strchr(star + 1, '*') != NULL;
    for (type->codec = codecs; type->codec && !is_word(base, length, type->codec->type);)
        type->codec = type->codec->next;
    return type->codec != NULL;
}

static void write_list(us_parcel *parcel, const us_codec *codec, const void *const *items)
{
    int32_t count = 0;
    while (items[count])
        count++;
    us_parcel_write_int(parcel, count);
    for (int32_t i = 0; i < count; i++)
        codec->write(parcel, items[i]);
}

void us_value_write(us_parcel *parcel, const us_value_type_info *type, const void *value)
{
    if (type->size == sizeof(int64_t))
        us_parcel_write_long(parcel, *(const int64_t *)value);
    else if (type->size)
        us_parcel_write_int(parcel,
                            type->size == sizeof(bool) ? *(const bool *)value : *(const int32_t *)value);
    if (!type->codec)
        return;
    const void *pointer = *(const void *const *)value;
    us_parcel_write_int(parcel, pointer != NULL);
    if (pointer && type->is_list)
        write_list(parcel, type->codec, pointer);
    else if (pointer)
        type->codec->write(parcel, pointer);
}

static void *read_item(us_parcel *parcel, const us_codec *codec)
{
    void *item = codec->read(parcel);
    if (!item)
        us_parcel_reject(parcel, "A missing value");
    return item;
}

static void **read_list(us_parcel *parcel, const us_codec *codec)
{
    const size_t count = us_parcel_read_count(parcel);
    void **items = us_alloc((count + 1) * sizeof *items);
    for (size_t i = 0; i < count && !parcel->failed; i++)
        items[i] = read_item(parcel, codec);
    return items;
}

void us_value_read(us_parcel *parcel, const us_value_type_info *type, void *value)
{
    if (type->size == sizeof(int64_t))
        *(int64_t *)value = us_parcel_read_long(parcel);
    else if (type->size == sizeof(int32_t))
        *(int32_t *)value = us_parcel_read_int(parcel);
    else if (type->size)
        *(bool *)value = us_parcel_read_int(parcel) != 0;
    if (!type->codec)
        return;
    void **pointer = value;
    *pointer = NULL;
    if (us_parcel_read_int(parcel))
        *pointer = type->is_list ? read_list(parcel, type->codec) : read_item(parcel, type->codec);
    if (parcel->failed) {
        us_value_free(type, value);
        *pointer = NULL;
    }
}

void us_value_free(const us_value_type_info *type, const void *value)
{
    void *pointer = type->codec ? *(void *const *)value : NULL;
    if (!pointer)
        return;
    if (!type->is_list) {
        if (type->codec->free)
            type->codec->free(pointer);
        return;
    }
    for (void **item = pointer; type->codec->free && *item; item++)
        type->codec->free(*item);
    us_free(pointer);
}

/* The codecs of the plain types. In the expressions, `value` has the codec's type. */
#define CODEC(type, writing, reading, freeing) \
    static void write_##type(us_parcel *parcel, const void *pointer) \
    { \
        type *value = (type *)pointer; \
        writing; \
    } \
    static void *read_##type(us_parcel *parcel) \
    { \
        return reading; \
    } \
    static void free_##type(void *value) \
    { \
        freeing(value); \
    } \
    US_REGISTER_CODEC(type, write_##type, read_##type, free_##type)

static us_component_name *read_name(us_parcel *parcel)
{
    const char *package = us_parcel_read_string(parcel);
    const char *class_name = us_parcel_read_string(parcel);
    return package && class_name ? us_component_name_copy(&(us_component_name){package, class_name}) : NULL;
}

static void write_name(us_parcel *parcel, const us_component_name *name)
{
    us_parcel_write_string(parcel, name->package);
    us_parcel_write_string(parcel, name->class_name);
}

static us_uri *read_uri(us_parcel *parcel)
{
    const char *text = us_parcel_read_string(parcel);
    return text ? us_uri_parse(text) : NULL;
}

static us_configuration *read_configuration(us_parcel *parcel)
{
    us_configuration *configuration = US_NEW(us_configuration);
    configuration->orientation = us_parcel_read_int(parcel);
    return configuration;
}

CODEC(char, us_parcel_write_string(parcel, value), us_strdup(us_parcel_read_string(parcel)), us_free)
CODEC(us_binder, us_parcel_write_binder(parcel, value), us_binder_ref(us_parcel_read_binder(parcel)),
      us_binder_unref)
CODEC(us_intent, us_parcel_write_intent(parcel, value), us_parcel_read_intent(parcel), us_intent_free)
CODEC(us_bundle, us_parcel_write_bundle(parcel, value), us_parcel_read_bundle(parcel), us_bundle_free)
CODEC(us_filter, us_parcel_write_filter(parcel, value), us_parcel_read_filter(parcel), us_filter_free)
CODEC(us_uri, us_parcel_write_string(parcel, us_uri_string(value)), read_uri(parcel), us_uri_free)
CODEC(us_component_name, write_name(parcel, value), read_name(parcel), us_free)
CODEC(us_configuration, us_parcel_write_int(parcel, value->orientation), read_configuration(parcel), us_free)
