/* android.os.PatternMatcher: the five kinds of pattern, over UTF-16 units. */
#ifndef US_CONTENT_PATTERN_H
#define US_CONTENT_PATTERN_H

#include "base/vector.h"

#include <understudy/filter.h>

#define US_UNBOUNDED INT32_MAX

typedef struct us_unit_range {
    int32_t first, last;
} us_unit_range;

/* One step of an advanced pattern. A literal is a set of one unit, and `.` an inverted empty set. */
typedef struct us_pattern_token {
    US_VECTOR(us_unit_range) ranges;
    bool inverted;
    int32_t least, most;
} us_pattern_token;

typedef struct us_pattern {
    us_pattern_kind kind;
    char *text;
    US_VECTOR(us_pattern_token) tokens; /* of an advanced pattern */
} us_pattern;

typedef US_VECTOR(us_pattern) us_patterns;

/* Fails with IllegalArgumentException on a malformed advanced pattern, and then needs no release. */
bool us_pattern_init(us_pattern *pattern, const char *text, us_pattern_kind kind, us_exception **error);
void us_pattern_release(us_pattern *pattern);

/* NULL matches nothing. */
bool us_pattern_matches(const us_pattern *pattern, const char *text);
bool us_patterns_match(const us_patterns *patterns, const char *text); /* any of them */
bool us_pattern_token_accepts(const us_pattern_token *token, int32_t unit);

const char *
us_pattern_kind_name(us_pattern_kind kind); /* "literal", "prefix", "glob", "advanced", "suffix" */
const char *
us_pattern_attribute_tail(us_pattern_kind kind); /* "", "Prefix", "Pattern", "AdvancedPattern", "Suffix" */

#endif
