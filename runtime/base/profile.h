/*
 * Everything that differs between API levels, as named facts. A line of a file in facts/ holds a history:
 *
 *     FACT(type, name, first value, US_FROM(level, value), ...)
 *
 * A change is right for the levels that are offered. Android may have made it on another level in the same
 * gap.
 */
#ifndef US_BASE_PROFILE_H
#define US_BASE_PROFILE_H

#include "base/levels.h"

#include <understudy/table.h>

typedef struct us_profile {
    int32_t api;
#define FACT(type, name, ...) type name;
#include "base/facts/all.def"
#undef FACT
} us_profile;

/* NULL for a level that is not offered. */
const us_profile *us_profile_find(int32_t api);

/* Oldest first. */
const us_profile *us_profile_at(size_t index);

/* Whether the profile lies in a range made with US_LEVELS. */
bool us_profile_within(const us_profile *profile, uint32_t levels);

#endif
