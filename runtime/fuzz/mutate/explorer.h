/*
 * Mutation, in bursts. A burst depends on the seed and its own number alone, and learns only from itself:
 * so any process can run any burst, and the findings are the same.
 */
#ifndef US_FUZZ_MUTATE_EXPLORER_H
#define US_FUZZ_MUTATE_EXPLORER_H

#include "fuzz/audit/collisions.h"
#include "fuzz/mutate/mutant.h"

enum { US_BURST_RUNS = 64, US_POOL_SIZE = 12 };

typedef struct us_burst {
    uint64_t seed, number;
    size_t runs;
} us_burst;

static inline uint64_t us_burst_run(const us_burst *burst, size_t index)
{
    return burst->number * US_BURST_RUNS + index + 1;
}

/* The features that a burst has met. An input with a new one is kept, to be mutated further. */
typedef struct us_novelty {
    uint64_t features[US_POOL_SIZE];
    size_t count;
} us_novelty;

/* The place in the pool for the input, or -1 if its feature is known or the pool is full. */
int32_t us_novelty_admit(us_novelty *novelty, uint64_t feature);

/* One more judge of each intent. `novel` says that the burst had not met its like, as for its first. */
typedef void (*us_oracle)(const us_target *focus, const us_intent *intent, bool novel, uint64_t run,
                          const us_finding_sink *sink, void *data);

typedef struct us_explorer {
    us_subject *main;
    US_VECTOR(us_subject *) levels; /* oldest first */
    US_VECTOR(const us_target *) targets, unreached;
    us_collisions *collisions;
    us_oracle oracle; /* may be NULL */
    void *oracle_data;
    us_mutant pool[US_POOL_SIZE], mutant;
} us_explorer;

/* Reports all that can be constructed. The first subject is the main one; the others are compared with it. */
void us_explorer_init(us_explorer *explorer, us_subject *const *subjects, size_t count,
                      const us_finding_sink *sink, const volatile sig_atomic_t *stop);
void us_explorer_burst(us_explorer *explorer, const us_burst *burst, const us_finding_sink *sink);
void us_explorer_release(us_explorer *explorer);

#endif
