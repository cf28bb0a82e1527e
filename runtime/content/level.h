/* The API level whose quirks the public functions of this folder follow. */
#ifndef US_CONTENT_LEVEL_H
#define US_CONTENT_LEVEL_H

#include "base/profile.h"

/* A command sets it once, before it forks. Until then it is that of US_DEFAULT_API. */
void us_set_default_profile(const us_profile *profile);
const us_profile *us_default_profile(void);

#endif
