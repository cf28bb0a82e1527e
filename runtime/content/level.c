#include "content/level.h"

static const us_profile *chosen;

void us_set_default_profile(const us_profile *profile)
{
    chosen = profile;
}

const us_profile *us_default_profile(void)
{
    return chosen ? chosen : us_profile_find(US_DEFAULT_API);
}
