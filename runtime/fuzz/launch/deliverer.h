/* Delivers intents to the components of a booted device, and reports the faults. */
#ifndef US_FUZZ_LAUNCH_DELIVERER_H
#define US_FUZZ_LAUNCH_DELIVERER_H

#include "fuzz/launch/entrance.h"
#include "fuzz/launch/watched_device.h"
#include "fuzz/mutate/explorer.h"

typedef struct us_launcher {
    us_rig *rig;
    us_subject *with_guests;
    us_literals literals;
    us_entrances entrances;
    US_VECTOR(us_entrance *) lively; /* those at which any code of the user's can run; else all */
    us_intents hangs;                /* the survey's witnesses */
    us_strings history;              /* the commands since the last reset */
    const us_entrance *last;         /* of the last of them */
    us_strings refusals;             /* a sentence for each entrance that the survey could not use */
} us_launcher;

us_launcher *us_launcher_new(us_rig *rig);
void us_launcher_free(us_launcher *launcher);

/* Learns which extras each component reads, and tries each missing, of a wrong type, and with each literal.
 */
void us_launcher_survey(us_launcher *launcher, const us_finding_sink *sink, us_is_over is_over, void *data);

void us_launcher_burst(us_launcher *launcher, const us_burst *burst, const us_finding_sink *sink);

/* A process stays for as long as it does not fail. False after a fault, which the rig then holds. */
bool us_launcher_send(us_launcher *launcher, const us_entrance *entrance, const us_intent *intent);

/* The same, but it reports the fault. What was read is left in the rig's sightings. */
bool us_launcher_deliver(us_launcher *launcher, const us_entrance *entrance, const us_intent *intent,
                         uint64_t run, const us_finding_sink *sink);
void us_launcher_reset(us_launcher *launcher);

#endif
