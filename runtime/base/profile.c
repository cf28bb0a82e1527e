#include "base/profile.h"

static const us_profile profiles[US_PROFILE_COUNT] = {
#define FACT(type, name, on25, on26, on28, on33, on35) \
    [0].name = (on25), [1].name = (on26), [2].name = (on28), [3].name = (on33), [4].name = (on35),
#include "base/facts/all.def"
#undef FACT
};

const us_profile *us_profile_find(int32_t api)
{
    for (size_t i = 0; i < US_PROFILE_COUNT; i++) {
        if (profiles[i].api == api)
            return &profiles[i];
    }
    return NULL;
}

const us_profile *us_profile_at(size_t index)
{
    return &profiles[index];
}

bool us_profile_within(const us_profile *profile, uint32_t levels)
{
    return (uint32_t)profile->api >= levels >> 8 && (uint32_t)profile->api <= (levels & 0xff);
}
