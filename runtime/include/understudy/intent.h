/* android.content.Intent. A setter copies its value, and NULL unsets; a getter's result is borrowed. */
#ifndef UNDERSTUDY_INTENT_H
#define UNDERSTUDY_INTENT_H

#include <understudy/bundle.h>
#include <understudy/exception.h>

#define US_ACTION_MAIN "android.intent.action.MAIN"
#define US_ACTION_VIEW "android.intent.action.VIEW"
#define US_ACTION_SEND "android.intent.action.SEND"
#define US_ACTION_SENDTO "android.intent.action.SENDTO"
#define US_ACTION_SEND_MULTIPLE "android.intent.action.SEND_MULTIPLE"
#define US_ACTION_CHOOSER "android.intent.action.CHOOSER"
#define US_ACTION_BOOT_COMPLETED "android.intent.action.BOOT_COMPLETED"

#define US_CATEGORY_DEFAULT "android.intent.category.DEFAULT"
#define US_CATEGORY_BROWSABLE "android.intent.category.BROWSABLE"
#define US_CATEGORY_LAUNCHER "android.intent.category.LAUNCHER"
#define US_CATEGORY_HOME "android.intent.category.HOME"
#define US_CATEGORY_INFO "android.intent.category.INFO"
#define US_CATEGORY_APP_BROWSER "android.intent.category.APP_BROWSER"

#define US_EXTRA_INTENT "android.intent.extra.INTENT"
#define US_EXTRA_TEXT "android.intent.extra.TEXT"

#define US_FLAG_GRANT_READ_URI_PERMISSION 0x00000001U
#define US_FLAG_GRANT_WRITE_URI_PERMISSION 0x00000002U
#define US_FLAG_FROM_BACKGROUND 0x00000004U
#define US_FLAG_DEBUG_LOG_RESOLUTION 0x00000008U
#define US_FLAG_EXCLUDE_STOPPED_PACKAGES 0x00000010U
#define US_FLAG_INCLUDE_STOPPED_PACKAGES 0x00000020U
#define US_FLAG_GRANT_PERSISTABLE_URI_PERMISSION 0x00000040U
#define US_FLAG_GRANT_PREFIX_URI_PERMISSION 0x00000080U

#define US_FLAG_ACTIVITY_NO_HISTORY 0x40000000U
#define US_FLAG_ACTIVITY_SINGLE_TOP 0x20000000U
#define US_FLAG_ACTIVITY_NEW_TASK 0x10000000U
#define US_FLAG_ACTIVITY_MULTIPLE_TASK 0x08000000U
#define US_FLAG_ACTIVITY_CLEAR_TOP 0x04000000U
#define US_FLAG_ACTIVITY_FORWARD_RESULT 0x02000000U
#define US_FLAG_ACTIVITY_PREVIOUS_IS_TOP 0x01000000U
#define US_FLAG_ACTIVITY_EXCLUDE_FROM_RECENTS 0x00800000U
#define US_FLAG_ACTIVITY_BROUGHT_TO_FRONT 0x00400000U
#define US_FLAG_ACTIVITY_RESET_TASK_IF_NEEDED 0x00200000U
#define US_FLAG_ACTIVITY_LAUNCHED_FROM_HISTORY 0x00100000U
#define US_FLAG_ACTIVITY_NEW_DOCUMENT 0x00080000U
#define US_FLAG_ACTIVITY_CLEAR_WHEN_TASK_RESET 0x00080000U
#define US_FLAG_ACTIVITY_NO_USER_ACTION 0x00040000U
#define US_FLAG_ACTIVITY_REORDER_TO_FRONT 0x00020000U
#define US_FLAG_ACTIVITY_NO_ANIMATION 0x00010000U
#define US_FLAG_ACTIVITY_CLEAR_TASK 0x00008000U
#define US_FLAG_ACTIVITY_TASK_ON_HOME 0x00004000U
#define US_FLAG_ACTIVITY_RETAIN_IN_RECENTS 0x00002000U
#define US_FLAG_ACTIVITY_LAUNCH_ADJACENT 0x00001000U
#define US_FLAG_ACTIVITY_MATCH_EXTERNAL 0x00000800U
#define US_FLAG_ACTIVITY_REQUIRE_NON_BROWSER 0x00000400U
#define US_FLAG_ACTIVITY_REQUIRE_DEFAULT 0x00000200U

#define US_FLAG_RECEIVER_REGISTERED_ONLY 0x40000000U
#define US_FLAG_RECEIVER_REPLACE_PENDING 0x20000000U
#define US_FLAG_RECEIVER_FOREGROUND 0x10000000U
#define US_FLAG_RECEIVER_NO_ABORT 0x08000000U
#define US_FLAG_RECEIVER_REGISTERED_ONLY_BEFORE_BOOT 0x04000000U
#define US_FLAG_RECEIVER_INCLUDE_BACKGROUND 0x01000000U
#define US_FLAG_RECEIVER_EXCLUDE_BACKGROUND 0x00800000U
#define US_FLAG_RECEIVER_FROM_SHELL 0x00400000U

us_intent *us_intent_new(const char *action); /* the action may be NULL */
us_intent *us_intent_new_explicit(const char *package, const char *class_name);
us_intent *us_intent_copy(const us_intent *intent);                /* deep; NULL gives NULL */
us_intent *us_intent_clone_filter(const us_intent *intent);        /* only what filterEquals compares */
void us_intent_assign(us_intent *intent, const us_intent *source); /* makes it a copy, in place */
void us_intent_free(us_intent *intent);

const char *us_intent_action(const us_intent *intent);
const us_uri *us_intent_data(const us_intent *intent);
const char *us_intent_data_string(const us_intent *intent);
const char *us_intent_type(const us_intent *intent);
const char *us_intent_identifier(const us_intent *intent);
const char *us_intent_package(const us_intent *intent);
const us_component_name *us_intent_component(const us_intent *intent);
const us_intent *us_intent_selector(const us_intent *intent);
uint32_t us_intent_flags(const us_intent *intent);

void us_intent_set_action(us_intent *intent, const char *action);
void us_intent_set_data(us_intent *intent, const char *uri);  /* clears the type, as on Android */
void us_intent_set_type(us_intent *intent, const char *type); /* clears the data, as on Android */
void us_intent_set_data_and_type(us_intent *intent, const char *uri, const char *type);
void us_intent_set_identifier(us_intent *intent, const char *identifier);
void us_intent_set_component(us_intent *intent, const us_component_name *component);
void us_intent_set_class(us_intent *intent, const char *package, const char *class_name);

/* A package and a selector exclude each other: these throw IllegalArgumentException and return false. */
bool us_intent_set_package(us_intent *intent, const char *package);
bool us_intent_set_selector(us_intent *intent, const us_intent *selector);

void us_intent_set_flags(us_intent *intent, uint32_t flags);
void us_intent_add_flags(us_intent *intent, uint32_t flags);
void us_intent_remove_flags(us_intent *intent, uint32_t flags);

size_t us_intent_category_count(const us_intent *intent);
const char *us_intent_category_at(const us_intent *intent, size_t index);
bool us_intent_has_category(const us_intent *intent, const char *category);
void us_intent_add_category(us_intent *intent, const char *category);
void us_intent_remove_category(us_intent *intent, const char *category);

/* The extras, or NULL. For the types that have no short form below, use these with bundle.h. */
const us_bundle *us_intent_extras(const us_intent *intent);
us_bundle *us_intent_edit_extras(us_intent *intent); /* never NULL */
void us_intent_replace_extras(us_intent *intent, const us_bundle *extras);
bool us_intent_has_extra(const us_intent *intent, const char *key);
void us_intent_remove_extra(us_intent *intent, const char *key);

void us_intent_put_string(us_intent *intent, const char *key, const char *value);
void us_intent_put_bool(us_intent *intent, const char *key, bool value);
void us_intent_put_int(us_intent *intent, const char *key, int32_t value);
void us_intent_put_long(us_intent *intent, const char *key, int64_t value);
void us_intent_put_component(us_intent *intent, const char *key, const us_component_name *value);
void us_intent_put_intent(us_intent *intent, const char *key, const us_intent *value);
void us_intent_put_bundle(us_intent *intent, const char *key, const us_bundle *value);

const char *us_intent_get_string(const us_intent *intent, const char *key);
bool us_intent_get_bool(const us_intent *intent, const char *key, bool fallback);
int32_t us_intent_get_int(const us_intent *intent, const char *key, int32_t fallback);
int64_t us_intent_get_long(const us_intent *intent, const char *key, int64_t fallback);
const us_component_name *us_intent_get_component(const us_intent *intent, const char *key);
const us_intent *us_intent_get_intent(const us_intent *intent, const char *key);
const us_bundle *us_intent_get_bundle(const us_intent *intent, const char *key);

/* Compares action, data, type, identifier, package, component and categories. NULL equals nothing. */
bool us_intent_filter_equals(const us_intent *left, const us_intent *right);

char *us_intent_to_string(const us_intent *intent); /* Intent { act=... }, with the data masked */
char *us_intent_to_uri(const us_intent *intent);    /* intent:...#Intent;...;end */

/* An `intent:` or `android-app:` URI; any other is the data of a VIEW intent. NULL on failure. */
us_intent *us_intent_parse_uri(const char *text, us_exception **error);

/* A command's own option among the intent's, such as -W or --user. Exactly one of the pointers is set. */
typedef struct us_intent_option {
    const char *name;
    bool *given;        /* set to true; the option has no value */
    const char **value; /* set to its value, which is borrowed from the words */
} us_intent_option;

/* The intent arguments of `am`. `words` ends with NULL; `options` is NULL or ends with {0}. NULL on failure.
 */
us_intent *us_intent_parse_args(const char *const *words, const us_intent_option *options,
                                us_exception **error);

#endif
