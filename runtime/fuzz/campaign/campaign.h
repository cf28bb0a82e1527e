/* One run of the fuzzer: construction in this process, then bursts of mutation in forked jobs. */
#ifndef US_FUZZ_CAMPAIGN_CAMPAIGN_H
#define US_FUZZ_CAMPAIGN_CAMPAIGN_H

#include "fuzz/findings/results.h"

typedef struct us_campaign {
    US_VECTOR(us_subject *) subjects; /* one for each level; the first is the main one */
    us_names plugins;
    bool launch;
    double anr_timeout;
    uint64_t seed, shard, shards;
    uint64_t runs;  /* of all shards together */
    double seconds; /* 0 for no limit */
    size_t jobs;

    void (*on_warning)(const char *text, void *data);

    /* Either may be NULL. The results have changed by then. */
    void (*on_finding)(const us_finding *finding, void *data);
    void (*on_progress)(void *data);
    void *data;
} us_campaign;

/* Fills in all of the results' head but the options. */
void us_campaign_introduce(const us_campaign *campaign, us_results *results);

/* What was found stays in `results`, sorted, also after a failure or an interruption. */
bool us_campaign_run(const us_campaign *campaign, us_results *results, us_exception **error);

/* Makes the campaign end soon. It can serve as a signal handler; other callers give 0. */
void us_campaign_interrupt(int signal);

#endif
