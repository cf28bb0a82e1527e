/*
 * Finds the few filters that could match an intent. Each filter is entered under its actions, categories,
 * schemes, hosts and types, and a look-up takes whichever of these keys leaves the fewest.
 */
#ifndef US_RESOLVE_INDEX_H
#define US_RESOLVE_INDEX_H

#include "resolve/world.h"

typedef US_VECTOR(const us_filter_entry *) us_postings; /* by sequence */

typedef enum us_index_key {
    US_KEY_ACTION,
    US_KEY_DATALESS_ACTION, /* of filters with no scheme and no type */
    US_KEY_CATEGORY,
    US_KEY_SCHEME,
    US_KEY_HOSTLESS_SCHEME, /* of filters that can match without a host */
    US_KEY_HOST,
    US_KEY_HOST_TAIL, /* the last labels of a wildcard host */
    US_KEY_TYPE,
    US_KEY_TYPE_BASE,     /* of every type; "" holds all filters that have one */
    US_KEY_WILDCARD_BASE, /* of the types that take any subtype */
    US_KEY_COUNT
} us_index_key;

/* Start from {0}. */
typedef struct us_index {
    us_map postings[US_KEY_COUNT];
    us_arena keys;
} us_index;

void us_index_add(us_index *index, const us_filter_entry *entry); /* in order of sequence */
void us_index_clear(us_index *index);

enum { US_HOST_TAIL_LABELS = 4 };

/* Lists that together hold every filter that Android would try and that would match. */
typedef struct us_candidates {
    struct {
        const us_filter_entry *const *next, *const *end;
    } lists[US_HOST_TAIL_LABELS + 3];
    size_t list_count, size;
} us_candidates;

void us_index_find(const us_index *index, const us_intent *intent, const char *type,
                   us_candidates *candidates);

/* Each candidate once, by sequence; then NULL. */
const us_filter_entry *us_candidates_next(us_candidates *candidates);

#endif
