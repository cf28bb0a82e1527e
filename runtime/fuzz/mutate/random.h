/* SplitMix64: the same numbers on every machine. */
#ifndef US_FUZZ_MUTATE_RANDOM_H
#define US_FUZZ_MUTATE_RANDOM_H

#include "base/hash.h"

#include <string.h>

typedef struct us_random {
    uint64_t state;
} us_random;

static inline uint64_t us_mix(uint64_t value)
{
    value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9U;
    value = (value ^ value >> 27) * 0x94d049bb133111ebU;
    return value ^ value >> 31;
}

/* Goes on from `hash`; start from 0. */
static inline uint64_t us_hash_text(uint64_t hash, const char *text)
{
    return us_mix(us_fnv(hash, text, text ? strlen(text) : 0) + 1);
}

/* One of a seed's independent streams. */
static inline us_random us_random_stream(uint64_t seed, uint64_t stream)
{
    return (us_random){us_mix(us_mix(seed + 1) + stream)};
}

/* `bound` is from 1 to 2^32. */
static inline size_t us_random_below(us_random *random, size_t bound)
{
    random->state += 0x9e3779b97f4a7c15U;
    return (size_t)((us_mix(random->state) >> 32) * bound >> 32);
}

#define US_PICK(random, array) ((array)[us_random_below((random), sizeof(array) / sizeof *(array))])
#define US_PICK_ITEM(random, vector) ((vector).items[us_random_below((random), (vector).count)])

#endif
