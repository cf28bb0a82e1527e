/*
 * android.os.Bundle: typed values by name. A `put` copies its value and replaces an earlier one.
 * A `get` gives the fallback, or NULL, if the name is missing or has another type, and what it
 * gives is borrowed until that name changes. Every reader takes NULL for an empty bundle.
 */
#ifndef UNDERSTUDY_BUNDLE_H
#define UNDERSTUDY_BUNDLE_H

#include <understudy/component_name.h>
#include <understudy/uri.h>

typedef struct us_bundle us_bundle;
typedef struct us_intent us_intent;
typedef struct us_binder us_binder;

typedef enum us_value_type {
    US_VALUE_MISSING,
    US_VALUE_NULL,
    US_VALUE_STRING,
    US_VALUE_BOOLEAN,
    US_VALUE_BYTE,
    US_VALUE_CHAR,
    US_VALUE_SHORT,
    US_VALUE_INT,
    US_VALUE_LONG,
    US_VALUE_FLOAT,
    US_VALUE_DOUBLE,
    US_VALUE_URI,
    US_VALUE_COMPONENT,
    US_VALUE_INTENT,
    US_VALUE_BUNDLE,
    US_VALUE_BINDER,
    US_VALUE_PARCELABLE,
    US_VALUE_ARRAY = 0x100, /* added to the type of the items: T[] */
    US_VALUE_LIST = 0x200   /* likewise: ArrayList<T> */
} us_value_type;

us_bundle *us_bundle_new(void);
us_bundle *us_bundle_copy(const us_bundle *bundle); /* deep; NULL gives NULL */
void us_bundle_free(us_bundle *bundle);

/* Names stand in the platform's order, by hash code. */
size_t us_bundle_size(const us_bundle *bundle);
const char *us_bundle_key_at(const us_bundle *bundle, size_t index);
us_value_type us_bundle_type(const us_bundle *bundle, const char *key);
bool us_bundle_has(const us_bundle *bundle, const char *key);
void us_bundle_remove(us_bundle *bundle, const char *key);
void us_bundle_put_all(us_bundle *bundle, const us_bundle *source);

/* A NULL pointer is stored as US_VALUE_NULL. */
void us_bundle_put_string(us_bundle *bundle, const char *key, const char *value);
void us_bundle_put_bool(us_bundle *bundle, const char *key, bool value);
void us_bundle_put_byte(us_bundle *bundle, const char *key, int32_t value);
void us_bundle_put_char(us_bundle *bundle, const char *key, int32_t value); /* one UTF-16 unit */
void us_bundle_put_short(us_bundle *bundle, const char *key, int32_t value);
void us_bundle_put_int(us_bundle *bundle, const char *key, int32_t value);
void us_bundle_put_long(us_bundle *bundle, const char *key, int64_t value);
void us_bundle_put_float(us_bundle *bundle, const char *key, float value);
void us_bundle_put_double(us_bundle *bundle, const char *key, double value);
void us_bundle_put_uri(us_bundle *bundle, const char *key, const us_uri *value);
void us_bundle_put_component(us_bundle *bundle, const char *key, const us_component_name *value);
void us_bundle_put_intent(us_bundle *bundle, const char *key, const us_intent *value);
void us_bundle_put_bundle(us_bundle *bundle, const char *key, const us_bundle *value);
void us_bundle_put_binder(us_bundle *bundle, const char *key, us_binder *value); /* not owned */
void us_bundle_put_parcelable(us_bundle *bundle, const char *key, const char *class_name,
                              const us_bundle *fields);

const char *us_bundle_get_string(const us_bundle *bundle, const char *key);
bool us_bundle_get_bool(const us_bundle *bundle, const char *key, bool fallback);
int32_t us_bundle_get_byte(const us_bundle *bundle, const char *key, int32_t fallback);
int32_t us_bundle_get_char(const us_bundle *bundle, const char *key, int32_t fallback);
int32_t us_bundle_get_short(const us_bundle *bundle, const char *key, int32_t fallback);
int32_t us_bundle_get_int(const us_bundle *bundle, const char *key, int32_t fallback);
int64_t us_bundle_get_long(const us_bundle *bundle, const char *key, int64_t fallback);
float us_bundle_get_float(const us_bundle *bundle, const char *key, float fallback);
double us_bundle_get_double(const us_bundle *bundle, const char *key, double fallback);
const us_uri *us_bundle_get_uri(const us_bundle *bundle, const char *key);
const us_component_name *us_bundle_get_component(const us_bundle *bundle, const char *key);
const us_intent *us_bundle_get_intent(const us_bundle *bundle, const char *key);
const us_bundle *us_bundle_get_bundle(const us_bundle *bundle, const char *key);
us_binder *us_bundle_get_binder(const us_bundle *bundle, const char *key);
const us_bundle *us_bundle_get_parcelable(const us_bundle *bundle, const char *key); /* its fields */
const char *us_bundle_get_parcelable_class(const us_bundle *bundle, const char *key);

/*
 * Arrays and lists. `type` is US_VALUE_ARRAY or US_VALUE_LIST plus STRING, INT, LONG, FLOAT or DOUBLE, and
 * the items are of `const char *`, int32_t, int64_t, float or double. Another type stores and gives nothing.
 */
void us_bundle_put_items(us_bundle *bundle, const char *key, int32_t type, const void *items, size_t count);
const void *us_bundle_get_items(const us_bundle *bundle, const char *key, int32_t type, size_t *count);

/* As Java prints them: one value (NULL if it is missing), and "Bundle[{a=1, b=x}]". */
char *us_bundle_value_to_string(const us_bundle *bundle, const char *key);
char *us_bundle_to_string(const us_bundle *bundle);

#endif
