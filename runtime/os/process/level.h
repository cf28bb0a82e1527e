/* The API level of this process. The pure folders above take theirs as an argument, or from the object. */
#ifndef US_OS_PROCESS_LEVEL_H
#define US_OS_PROCESS_LEVEL_H

#include "base/profile.h"

/* A device sets it before it forks. Until then it is the fallback, which at first is US_DEFAULT_API. */
const us_profile *us_process_profile(void);
void us_process_set_profile(const us_profile *profile);
void us_process_set_fallback_profile(const us_profile *profile);

#endif
