/* A crash or a hang, reduced to what is the same each time it happens. */
#ifndef US_FUZZ_LAUNCH_FAULT_H
#define US_FUZZ_LAUNCH_FAULT_H

#include "fuzz/findings/finding.h"
#include "fuzz/launch/app_observer.h"

/* Start from {0}. */
typedef struct us_fault {
    char *place; /* equal for the same fault; NULL if there is none */
    bool is_hang;
    const char *topic;
    char *summary, *file;
    int32_t line;
    us_strings report;
} us_fault;

/* `reason` is that of a process's `crash` event. `suspect` names what was sent the intent. */
void us_fault_of_crash(us_fault *fault, const char *reason, const us_sightings *sightings,
                       const char *suspect);

/* Likewise for an `anr` event, and for a process that ended without a word. */
void us_fault_of_hang(us_fault *fault, const char *reason, const char *suspect);
void us_fault_of_exit(us_fault *fault, const char *suspect);

us_finding *us_fault_to_finding(const us_fault *fault, const us_component *component);
void us_fault_release(us_fault *fault);

#endif
