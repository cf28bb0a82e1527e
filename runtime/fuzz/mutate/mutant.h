/* The part of an intent that resolution reads, in a form that is cheap to copy and to mutate. */
#ifndef US_FUZZ_MUTATE_MUTANT_H
#define US_FUZZ_MUTATE_MUTANT_H

#include "content/intent.h"
#include "fuzz/mutate/random.h"

enum { US_DRAFT_CATEGORIES = 4 };

/* Start from {0}. The action and the categories are borrowed. */
typedef struct us_draft {
    const char *action;
    const char *categories[US_DRAFT_CATEGORIES];
    size_t category_count;
    us_text data, type;
    bool has_data, has_type;
} us_draft;

void us_draft_load(us_draft *draft, const us_intent *intent);
void us_draft_assign(us_draft *draft, const us_draft *source);
void us_draft_release(us_draft *draft);

/* An intent that borrows from the draft. Only its `data` is new, for us_uri_free(). */
us_intent us_draft_view(const us_draft *draft, const us_profile *profile);

/* A new intent. */
us_intent *us_draft_to_intent(const us_draft *draft, const us_profile *profile);

/* One change at a boundary of matching. It may take a part of `donor`. */
void us_draft_mutate(us_draft *draft, us_random *random, const us_intent *donor);

#endif
