/* All that a campaign, or several merged, has to show. */
#ifndef US_FUZZ_FINDINGS_RESULTS_H
#define US_FUZZ_FINDINGS_RESULTS_H

#include "fuzz/audit/subject.h"

enum { US_RESULTS_VERSION = 1 };

/* The share of one command: of the bursts of `seed`, each `shards`-th from number `shard` - 1 on. */
typedef struct us_share {
    uint64_t seed, shard, shards, runs;
} us_share;

/* Start from {0}. */
typedef struct us_results {
    char *fingerprint;   /* of what was fuzzed and how; only equal ones merge */
    us_strings packages; /* their names */
    US_VECTOR(int32_t) levels;
    us_strings options; /* those that give `understudy run` the same packages and plugins */
    size_t filter_count;
    US_VECTOR(us_share) shares;
    bool finished; /* false while it runs, and after an interruption */
    us_findings findings;
} us_results;

uint64_t us_results_runs(const us_results *results);
size_t us_results_filters_reached(const us_results *results);

/* Everything but the findings. The reader fills results that are empty. */
json_t *us_results_head_to_json(const us_results *results);
bool us_results_head_from_json(us_results *results, const json_t *object, us_exception **error);

/* Moves all of `other` into `results`, which may be empty. False if they are of different campaigns. */
bool us_results_merge(us_results *results, us_results *other);

void us_results_release(us_results *results);

#endif
