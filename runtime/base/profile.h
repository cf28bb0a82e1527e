/*
 * Everything that differs between API levels, as named facts. A line of a file in facts/ reads
 *
 *     FACT(type, name, value on 25, on 26, on 28, on 33, on 35)
 */
#ifndef US_BASE_PROFILE_H
#define US_BASE_PROFILE_H

#include <understudy/table.h>

enum { US_PROFILE_COUNT = 5, US_DEFAULT_API = 35 };
#define US_API_LIST "25, 26, 28, 33, 35"

typedef struct us_profile {
#define FACT(type, name, on25, on26, on28, on33, on35) type name;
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
