/* The traps in a filter that does match, ranked by how likely its author overlooked them. */
#ifndef US_FUZZ_AUDIT_PITFALLS_H
#define US_FUZZ_AUDIT_PITFALLS_H

#include "fuzz/audit/subject.h"

void us_report_pitfalls(us_subject *subject, const us_target *target, const us_finding_sink *sink);

#endif
