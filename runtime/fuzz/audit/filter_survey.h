/* What can be said of each filter by itself: its way in, its death, its pitfalls. */
#ifndef US_FUZZ_AUDIT_FILTER_SURVEY_H
#define US_FUZZ_AUDIT_FILTER_SURVEY_H

#include "fuzz/audit/subject.h"

void us_survey_filters(us_subject *subject, const us_finding_sink *sink);

/* Reports a way in if `intent` reaches the component through this filter. False if it does not. */
bool us_survey_witness(us_subject *subject, const us_target *target, const us_intent *intent, uint64_t run,
                       const us_finding_sink *sink);

#endif
