/* Divergences between two API levels. */
#ifndef US_FUZZ_AUDIT_LEVEL_COMPARISON_H
#define US_FUZZ_AUDIT_LEVEL_COMPARISON_H

#include "fuzz/audit/subject.h"

/* Reports the component of `focus` if the levels disagree on it, and else the first on which they do. */
void us_levels_compare(us_subject *older, us_subject *newer, const us_target *focus, const us_intent *intent,
                       uint64_t run, const us_finding_sink *sink);

/* One side of a divergence, appended to the finding's "answers". */
void us_divergence_add_answer(us_finding *finding, int32_t api, const char *resolver,
                              const us_strings *components);

#endif
