/* Divergences between a device with plugins and the system's own resolver. */
#ifndef US_FUZZ_LAUNCH_PLUGIN_COMPARISON_H
#define US_FUZZ_LAUNCH_PLUGIN_COMPARISON_H

#include "fuzz/launch/watched_device.h"
#include "fuzz/mutate/explorer.h"

typedef struct us_plugin_comparison us_plugin_comparison;

/* It becomes the explorer's oracle, and gives it the guests' filters to mutate. */
us_plugin_comparison *us_plugin_comparison_new(us_watched_device *watched, us_explorer *explorer);
void us_plugin_comparison_free(us_plugin_comparison *comparison);

/* Tries every constructed witness. */
void us_plugin_comparison_survey(us_plugin_comparison *comparison, const us_finding_sink *sink,
                                 us_is_over is_over, void *data);

#endif
