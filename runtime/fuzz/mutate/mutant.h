/* The part of an intent that resolution reads, in a form that is cheap to copy and to mutate. */
#ifndef US_FUZZ_MUTATE_MUTANT_H
#define US_FUZZ_MUTATE_MUTANT_H

#include "content/intent.h"
#include "fuzz/mutate/random.h"

enum { US_MUTANT_CATEGORIES = 4 };

/* Start from {0}. The action and the categories are borrowed. */
typedef struct us_mutant {
    const char *action;
    const char *categories[US_MUTANT_CATEGORIES];
    size_t category_count;
    us_text data, type;
    bool has_data, has_type;
} us_mutant;

void us_mutant_load(us_mutant *mutant, const us_intent *intent);
void us_mutant_assign(us_mutant *mutant, const us_mutant *source);
void us_mutant_release(us_mutant *mutant);

/* An intent that borrows from the mutant. Only its `data` is new, for us_uri_free(). */
us_intent us_mutant_view(const us_mutant *mutant, const us_profile *profile);

/* A new intent. */
us_intent *us_mutant_to_intent(const us_mutant *mutant, const us_profile *profile);

/* One change at a boundary of matching. It may take a part of `donor`. */
void us_mutant_mutate(us_mutant *mutant, us_random *random, const us_intent *donor);

#endif
