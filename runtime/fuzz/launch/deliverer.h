/* Delivers intents to the components of a booted device, and reports the faults. */
#ifndef US_FUZZ_LAUNCH_DELIVERER_H
#define US_FUZZ_LAUNCH_DELIVERER_H

#include "fuzz/launch/entrance.h"
#include "fuzz/launch/watched_device.h"
#include "fuzz/mutate/explorer.h"

typedef struct us_deliverer {
    us_watched_device *watched;
    us_subject *with_guests;
    us_literals literals;
    us_entrances entrances;
    US_VECTOR(us_entrance *) lively; /* those at which any code of the user's can run; else all */
    us_intents hangs;                /* the survey's witnesses */
    us_strings history;              /* the commands since the last reset */
    const us_entrance *last;         /* of the last of them */
    us_strings refusals;             /* a sentence for each entrance that the survey could not use */
} us_deliverer;

us_deliverer *us_deliverer_new(us_watched_device *watched);
void us_deliverer_free(us_deliverer *deliverer);

/* Learns which extras each component reads, and tries each missing, of a wrong type, and with each literal.
 */
void us_deliverer_survey(us_deliverer *deliverer, const us_finding_sink *sink, us_is_over is_over,
                         void *data);

void us_deliverer_burst(us_deliverer *deliverer, const us_burst *burst, const us_finding_sink *sink);

/* A process stays until it fails. False after a fault, which the watched device then holds. */
bool us_deliverer_send(us_deliverer *deliverer, const us_entrance *entrance, const us_intent *intent);

/* The same, but it reports the fault. What was read is left in the watched device's sightings. */
bool us_deliverer_deliver(us_deliverer *deliverer, const us_entrance *entrance, const us_intent *intent,
                          uint64_t run, const us_finding_sink *sink);
void us_deliverer_reset(us_deliverer *deliverer);

#endif
