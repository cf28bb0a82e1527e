/* FNV-1a. Findings' ids and signers' fingerprints rest on its values, so it cannot change. */
#ifndef US_BASE_HASH_H
#define US_BASE_HASH_H

#include <understudy/types.h>

#define US_FNV_START 0xcbf29ce484222325U

/* Goes on from `hash`. */
static inline uint64_t us_fnv(uint64_t hash, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3U;
    return hash;
}

#endif
