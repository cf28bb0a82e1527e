/* Makes a fault happen again on a device that was reset, shrinks its witness, and reports it. */
#ifndef US_FUZZ_LAUNCH_REPRODUCTION_H
#define US_FUZZ_LAUNCH_REPRODUCTION_H

#include "fuzz/launch/watched_device.h"

/* A command with an intent, which has just left a fault in the watched device. */
typedef struct us_reproduction {
    const us_component *component;
    const char *front; /* the command that must come just before it, or NULL */
    const char *verb;
    const us_intent *intent;
    const us_strings *history; /* every earlier command since the reset; may be NULL */
    uint64_t run;
} us_reproduction;

/* It leaves the device reset. Gives a new copy of the witness if the intent alone causes a new hang. */
us_intent *us_reproduce_and_report(us_watched_device *watched, const us_reproduction *reproduction,
                                   const us_finding_sink *sink);

#endif
