/* android.content.IntentFilter. */
#ifndef UNDERSTUDY_FILTER_H
#define UNDERSTUDY_FILTER_H

#include <understudy/intent.h>

typedef struct us_filter us_filter;

/* The values are those of android.os.PatternMatcher. */
typedef enum us_pattern_kind {
    US_PATTERN_LITERAL,
    US_PATTERN_PREFIX,
    US_PATTERN_GLOB,
    US_PATTERN_ADVANCED,
    US_PATTERN_SUFFIX
} us_pattern_kind;

/* What us_filter_match() returns: the step that failed, or a category plus the adjustment. */
enum {
    US_NO_MATCH_TYPE = -1,
    US_NO_MATCH_DATA = -2,
    US_NO_MATCH_ACTION = -3,
    US_NO_MATCH_CATEGORY = -4,
    US_MATCH_ADJUSTMENT_NORMAL = 0x8000,
    US_MATCH_CATEGORY_EMPTY = 0x100000,
    US_MATCH_CATEGORY_SCHEME = 0x200000,
    US_MATCH_CATEGORY_HOST = 0x300000,
    US_MATCH_CATEGORY_PORT = 0x400000,
    US_MATCH_CATEGORY_PATH = 0x500000,
    US_MATCH_CATEGORY_SSP = 0x580000,
    US_MATCH_CATEGORY_TYPE = 0x600000,
    US_MATCH_CATEGORY_MASK = 0xfff0000
};

us_filter *us_filter_new(const char *action);       /* the action may be NULL */
us_filter *us_filter_copy(const us_filter *filter); /* NULL gives NULL */
void us_filter_free(us_filter *filter);

void us_filter_add_action(us_filter *filter, const char *action);
void us_filter_add_category(us_filter *filter, const char *category);
void us_filter_add_scheme(us_filter *filter, const char *scheme);
void us_filter_add_authority(us_filter *filter, const char *host, int32_t port); /* -1: any port */

/* These refuse a malformed type or advanced pattern, with the platform's exception. `error` may be NULL. */
bool us_filter_add_type(us_filter *filter, const char *type, us_exception **error);
bool us_filter_add_path(us_filter *filter, const char *pattern, us_pattern_kind kind, us_exception **error);
bool us_filter_add_ssp(us_filter *filter, const char *pattern, us_pattern_kind kind, us_exception **error);

void us_filter_set_priority(us_filter *filter, int32_t priority);
int32_t us_filter_priority(const us_filter *filter);

size_t us_filter_action_count(const us_filter *filter);
const char *us_filter_action_at(const us_filter *filter, size_t index);
bool us_filter_has_action(const us_filter *filter, const char *action);
bool us_filter_has_category(const us_filter *filter, const char *category);

/* IntentFilter.match, with the intent's own type. A match is positive. */
int32_t us_filter_match(const us_filter *filter, const us_intent *intent);

/* One line: IntentFilter { act=[...] cat=[...] scheme=[...] ... } */
char *us_filter_to_string(const us_filter *filter);

#endif
