/* Memory that the fuzzer shares with the processes it forks, where they note what their code did. */
#ifndef US_FUZZ_LAUNCH_APP_OBSERVER_H
#define US_FUZZ_LAUNCH_APP_OBSERVER_H

#include <understudy/types.h>

enum { US_MOST_READS = 64 };

typedef struct us_read {
    char key[124];
    int32_t type; /* a us_value_type; US_VALUE_MISSING if it only asked whether the key is there */
} us_read;

typedef struct us_sightings {
    us_read reads[US_MOST_READS]; /* of bundles, in order, each once */
    size_t read_count;
    char thrown[512]; /* the last exception that an app or a plugin made */
    char thrown_class[128];
    char thrown_at[512]; /* "file:line" */
} us_sightings;

/* From now on this process and its forks take notes, if `applies` is NULL or says so. */
bool us_app_observer_start(bool (*applies)(void));
void us_app_observer_stop(void);

/* Moves the notes into `sightings`. */
void us_app_observer_collect(us_sightings *sightings);

#endif
