/*
 * Finds the few filters that could match an intent. A filter is entered under each combination of its
 * actions, schemes, hosts and types, so a look-up meets no filter that differs in one of those.
 */
#ifndef US_RESOLVE_INDEX_H
#define US_RESOLVE_INDEX_H

#include "resolve/world.h"

typedef US_VECTOR(const us_filter_entry *) us_postings; /* by sequence */

/* Start from {0}. */
typedef struct us_index {
    us_map words;      /* a string to its number; the keys are made of such numbers */
    us_map categories; /* a category to 1 + the place of its bit */
    us_arena strings;
    struct us_index_slot *slots;
    size_t slot_count, slot_capacity, posting_count;
    us_postings oversized; /* filters with too many combinations; always tried */
} us_index;

void us_index_add(us_index *index, us_filter_entry *entry); /* in order of sequence */
void us_index_clear(us_index *index);

/* Android's own lists, in the order in which it tries them. */
enum { US_NO_LIST = -1, US_FIRST_LIST, US_BASE_WILDCARD_LIST, US_FULL_WILDCARD_LIST, US_SCHEME_LIST };

enum { US_HOST_TAIL_LABELS = 4, US_MOST_PLACES = US_HOST_TAIL_LABELS + 4, US_MOST_TYPE_KEYS = 3 };

/* Runs of filters that together hold every one that Android would try and that would match. */
typedef struct us_candidates {
    struct us_candidate_run {
        const us_filter_entry *const *next, *const *end;
        int32_t list;
    } runs[US_MOST_PLACES * US_MOST_TYPE_KEYS + 1];
    size_t run_count, size;
    uint64_t category_bits; /* those that an entry must have */
} us_candidates;

void us_index_find(const us_index *index, const us_intent *intent, const char *type,
                   us_candidates *candidates);

/*
 * Each candidate once, by sequence; then NULL. Unless `*list` is US_NO_LIST, it is the filter's
 * us_index_list_of(), the action and categories are known to match, and a `plain_code` holds.
 */
const us_filter_entry *us_candidates_next(us_candidates *candidates, int32_t *list);

#endif
