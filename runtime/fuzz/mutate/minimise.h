/* Shrinks a witness for as long as a test still holds. The action stays, as it says what is meant. */
#ifndef US_FUZZ_MUTATE_MINIMISE_H
#define US_FUZZ_MUTATE_MINIMISE_H

#include "fuzz/audit/subject.h"

typedef bool (*us_intent_test)(const us_intent *intent, void *data);

/* Afterwards no extra, category, type, data, query or fragment can be left out. */
void us_minimise_fields(us_intent *intent, us_intent_test holds, void *data);

/* Afterwards no character of the data can be left out either. */
void us_minimise(us_intent *intent, us_intent_test holds, void *data);

/* Keeps the set of components that the intent reaches, and its match with `filter` unless that is NULL. */
void us_minimise_reach(us_subject *subject, us_component_kind kind, us_intent *intent, bool default_only,
                       const us_filter *filter, bool characters);

#endif
