/* Covers every pair of activities, in two packages, that one intent with an action reaches by default. */
#ifndef US_FUZZ_AUDIT_COLLISIONS_H
#define US_FUZZ_AUDIT_COLLISIONS_H

#include "fuzz/audit/subject.h"

#include <signal.h>

typedef struct us_collisions us_collisions;

/* Intersects each pair of filters. It gives up once `*stop` is set. */
us_collisions *us_collisions_construct(us_subject *subject, const us_finding_sink *sink,
                                       const volatile sig_atomic_t *stop);

/* Reports any pair in the subject's last query, of `intent`, that the construction left out. */
void us_collisions_check(us_collisions *collisions, const us_intent *intent, uint64_t signature, uint64_t run,
                         const us_finding_sink *sink);

void us_collisions_free(us_collisions *collisions);

#endif
