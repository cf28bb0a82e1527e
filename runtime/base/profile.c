#include "base/profile.h"

static us_profile profiles[US_PROFILE_COUNT];

static void fill_profile(us_profile *profile, int32_t api)
{
    profile->api = api;
#define FACT(type, name, ...) \
    static const US_CHANGE(__typeof__(profile->name)) name##_history[] = US_HISTORY(__VA_ARGS__); \
    profile->name = US_VALUE_ON(name##_history, api);
#include "base/facts/all.def"
#undef FACT
}

/* With the first priority that is free, so that other constructors may ask. */
__attribute__((constructor(101))) static void fill_profiles(void)
{
    static const int32_t levels[] = {US_API_LEVELS};
    for (size_t i = 0; i < US_PROFILE_COUNT; i++)
        fill_profile(&profiles[i], levels[i]);
}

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
