/* The inside of a filter. Add to its lists through the functions; set the plain fields directly. */
#ifndef US_CONTENT_FILTER_H
#define US_CONTENT_FILTER_H

#include "content/intent.h"
#include "content/pattern.h"

typedef struct us_authority {
    char *host;   /* as declared, with any leading `*` */
    char *folded; /* us_host_fold() of the host, without a leading `*` */
    bool wild;
    int32_t port; /* negative: any */
} us_authority;

typedef enum us_uri_part { US_URI_PART_PATH, US_URI_PART_QUERY, US_URI_PART_FRAGMENT } us_uri_part;

typedef struct us_group_part {
    us_uri_part part;
    us_pattern pattern;
} us_group_part;

/* <uri-relative-filter-group> */
typedef struct us_filter_group {
    bool allow;
    US_VECTOR(us_group_part) parts;
} us_filter_group;

struct us_filter {
    us_strings actions, categories, schemes; /* in declaration order, without repeats */
    us_strings types;                        /* likewise, as declared: a wildcard keeps its slash and star */
    US_VECTOR(us_authority) authorities;
    us_patterns paths, ssps;
    US_VECTOR(us_filter_group) groups;
    int32_t priority, order; /* as declared; the resolver applies the cap on priority */
    bool auto_verify;
    char *file;   /* owned; where it was declared, or NULL */
    int32_t line; /* 0 if unknown */
};

/* Starts a group; us_filter_add_group_part() adds to the last one. */
void us_filter_add_group(us_filter *filter, bool allow);
bool us_filter_add_group_part(us_filter *filter, us_uri_part part, const char *pattern, us_pattern_kind kind,
                              us_exception **error);

const char *us_uri_part_name(us_uri_part part); /* "path", "query", "fragment" */

/* The steps of matching, in order. A later one is a nearer miss. */
typedef enum us_match_step {
    US_STEP_ACTION,
    US_STEP_SCHEME, /* also: data for a filter that takes none */
    US_STEP_SSP,
    US_STEP_HOST,
    US_STEP_PORT,
    US_STEP_PATH, /* paths and groups */
    US_STEP_TYPE,
    US_STEP_CATEGORY,
    US_STEP_MATCHED
} us_match_step;

const char *us_match_step_name(us_match_step step);

/* IntentFilter.match with a resolved type. `step`, unless NULL, gets the step that failed or US_STEP_MATCHED.
 */
int32_t us_filter_match_typed(const us_filter *filter, const us_intent *intent, const char *type,
                              us_match_step *step);

/* The single tests of which a match is made. */
int32_t us_filter_match_data(const us_filter *filter, const us_uri *uri, const char *type,
                             us_match_step *step);
bool us_scheme_is_local(const char *scheme); /* a filter with only types takes it */
bool us_type_takes_any_subtype(const char *type);
bool us_filter_takes_type(const us_filter *filter, const char *type);
bool us_authority_takes_host(const us_authority *authority, const char *host);
bool us_filter_group_matches(const us_filter_group *group, const us_uri *uri);
bool us_group_part_matches(const us_group_part *part, const us_uri *uri);
const us_filter_group *us_filter_deciding_group(const us_filter *filter, const us_uri *uri); /* or NULL */
us_strings us_query_pieces(const char *query); /* what a group's query pattern is tried on */

/* A new string that is equal for two hosts exactly when Android takes them as equal. */
char *us_host_fold(const char *host);

/* The same, but `host` itself where that will do. The caller frees `*allocated`. */
const char *us_host_folded(const char *host, char **allocated);

#endif
