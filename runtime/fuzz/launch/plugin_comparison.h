/* Divergences between a device with plugins and the system's own resolver. */
#ifndef US_FUZZ_LAUNCH_PLUGIN_COMPARISON_H
#define US_FUZZ_LAUNCH_PLUGIN_COMPARISON_H

#include "fuzz/launch/watched_device.h"
#include "fuzz/mutate/explorer.h"

typedef struct us_probe us_probe;

/* It becomes the explorer's oracle, and gives it the guests' filters to mutate. */
us_probe *us_probe_new(us_rig *rig, us_explorer *explorer);
void us_probe_free(us_probe *probe);

/* Tries every constructed witness. */
void us_probe_survey(us_probe *probe, const us_finding_sink *sink, us_is_over is_over, void *data);

#endif
