/* The mistakes that people often make in filters and intents. */
#ifndef US_RESOLVE_TRAPS_H
#define US_RESOLVE_TRAPS_H

#include "content/filter.h"
#include "package/model.h"

/* X(constant, name, advice) */
#define US_TRAPS(X) \
    X(NO_DEFAULT, "no-default", "a start needs the category android.intent.category.DEFAULT in the filter") \
    X(NO_BROWSABLE, "no-browsable", \
      "a link from a browser needs the category android.intent.category.BROWSABLE in the filter") \
    X(SCHEME_CASE, "scheme-case", "a scheme's case counts; write it in lower case") \
    X(SCHEME_PUNCTUATION, "scheme-punctuation", "a scheme is written without ':' or '//'") \
    X(HOST_WITHOUT_SCHEME, "host-without-scheme", "a host is ignored in a filter that has no scheme") \
    X(HOST_PUNCTUATION, "host-punctuation", \
      "a host holds no scheme, port or path; each has an attribute of its own") \
    X(HOST_WILDCARD, "host-wildcard", \
      "'*' is a wildcard only at the start of a host, and '*.a.test' does not take 'a.test'") \
    X(HOST_WWW, "host-www", "a host with 'www.' and one without are two hosts") \
    X(NO_AUTHORITY, "no-authority", "a URI has a host only after '//'") \
    X(DEFAULT_PORT, "default-port", "a filter's port must be written out in the URI, even 80 or 443") \
    X(MERGED_DATA, "merged-data", \
      "a filter's <data> elements are merged, so its hosts and paths bind every scheme; give this scheme a " \
      "filter of its own") \
    X(PATH_WITHOUT_HOST, "path-without-host", \
      "a path is ignored unless the filter has a scheme and a host; host=\"*\" takes any") \
    X(PATH_IS_WHOLE, "path-is-whole", \
      "android:path must equal the whole path; pathPrefix takes all that starts with it") \
    X(PATH_WITHOUT_SLASH, "path-without-slash", "a URI's path starts with '/', so the filter's must too") \
    X(HOST_IN_PATH, "host-in-path", "what follows '//' is the host, and the path starts after it") \
    X(QUERY_IN_PATH, "query-in-path", "the query and the fragment are not part of the path") \
    X(ENCODED_PATH, "encoded-path", \
      "the path is decoded before it is matched, so the filter must not hold %XX escapes") \
    X(PATH_CASE, "path-case", "a path's case counts") \
    X(TRAILING_SLASH, "trailing-slash", "a final '/' counts") \
    X(WILDCARD_IN_LITERAL, "wildcard-in-literal", \
      "'*' is a wildcard only in pathPattern and pathAdvancedPattern") \
    X(NO_BACKTRACKING, "no-backtracking", \
      "a pattern does not backtrack: '.*' stops at the first occurrence of the next character, and any " \
      "other repeat takes all that it can") \
    X(STAR_REPEATS, "star-repeats", "'*' repeats the character before it; any text is '.*'") \
    X(REGEX_IN_GLOB, "regex-in-glob", \
      "pathPattern knows only '.', '*' and '\\'; it is no regular expression") \
    X(GROUP_BLOCKS, "group-blocks", \
      "the first uri-relative-filter-group that matches decides, and this one blocks") \
    X(TYPE_CASE, "type-case", "a type's case and its parameters count") \
    X(TYPE_WILDCARD, "type-wildcard", "the only wildcard types are 'base/*' and '*/*'") \
    X(TYPE_REQUIRED, "type-required", \
      "a filter with a mimeType takes only intents that have a type; all its <data> elements are merged") \
    X(TYPE_UNEXPECTED, "type-unexpected", "an intent with a type needs a filter with a mimeType") \
    X(DATA_UNEXPECTED, "data-unexpected", \
      "a filter without <data> takes only intents that have no data and no type") \
    X(DATA_REQUIRED, "data-required", \
      "a filter with a scheme takes only intents that have a URI; a launcher entry needs a filter without " \
      "<data>") \
    X(CONTENT_NOT_IMPLIED, "content-not-implied", \
      "once a filter lists a scheme, its mimeType no longer implies content: and file:") \
    X(LOCAL_SCHEMES, "local-schemes", \
      "a filter with a mimeType and no scheme takes only content: and file: URIs") \
    X(NAME_SPELLING, "name-spelling", \
      "an action or category must be written in full, with its case and without spaces") \
    X(NOT_INDEXED, "not-indexed", \
      "the filter matches, but Android's index never tries it for this intent; name the package, or give " \
      "an action or a full type") \
    X(PRIORITY_CAPPED, "priority-capped", \
      "an activity's priority above 0 is cut to 0, unless the app is privileged")

#define US_TRAP_CONSTANT(constant, name, advice) US_TRAP_##constant,
typedef enum us_trap { US_TRAP_NONE, US_TRAPS(US_TRAP_CONSTANT) US_TRAP_COUNT } us_trap;

/* NULL for US_TRAP_NONE. */
const char *us_trap_name(us_trap trap);
const char *us_trap_advice(us_trap trap);

/* The known trap that made `filter` refuse this intent at `step`; at US_STEP_MATCHED, that made it take too
 * much. */
us_trap us_trap_of_miss(const us_filter *filter, const us_intent *intent, const char *type,
                        us_match_step step);

typedef struct us_pitfall {
    us_trap trap;
    const char *subject; /* the value at fault, borrowed from the filter; may be NULL */
} us_pitfall;

typedef US_VECTOR(us_pitfall) us_pitfalls;

/* Appends the traps that a filter shows by itself, whatever the intent. */
void us_filter_pitfalls(const us_filter *filter, us_component_kind kind, us_pitfalls *pitfalls);

/* Whether a glob or advanced pattern would match if it backtracked, as its author may have thought. */
bool us_pattern_matches_backtracking(const us_pattern *pattern, const char *text);

bool us_glob_looks_like_regex(const us_pattern *pattern);

#endif
