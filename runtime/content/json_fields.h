/* Reads and writes the keys of JSON objects, with one clear message for a key of the wrong shape. */
#ifndef US_CONTENT_JSON_FIELDS_H
#define US_CONTENT_JSON_FIELDS_H

#include "base/json.h"
#include "base/text.h"
#include "base/vector.h"

#include <understudy/exception.h>

/* Each leaves the key out if there is nothing to say. The second frees its string. */
void us_json_set_string(json_t *object, const char *key, const char *value);
void us_json_set_new_string(json_t *object, const char *key, char *value);
void us_json_set_strings(json_t *object, const char *key, const us_strings *values);
void us_json_set_integer(json_t *object, const char *key, int64_t value);
void us_json_append(json_t *object, const char *key, json_t *item); /* to a list; takes the item over */

/* Appends it without blanks, and frees it. */
void us_text_add_new_json(us_text *text, json_t *value);

/* Whether it is an object with no keys but `keys`, which ends with NULL. `what` names it in the message. */
bool us_json_check_keys(const json_t *object, const char *what, const char *const *keys,
                        us_exception **error);

/* A key that is absent or null leaves the result as it is. */
const json_t *us_json_field(const json_t *object, const char *key);
bool us_json_get_string(const json_t *object, const char *key, char **value, us_exception **error);
bool us_json_get_strings(const json_t *object, const char *key, us_strings *values, us_exception **error);
bool us_json_get_bool(const json_t *object, const char *key, bool *value, us_exception **error);
bool us_json_get_bits(const json_t *object, const char *key, uint32_t *value,
                      us_exception **error); /* signed or not */

#endif
