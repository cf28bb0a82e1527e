#include <understudy/embed.h>

#include "content/intent.h"
#include "os/process/level.h"
#include "package/load.h"
#include "resolve/query.h"

struct us_resolver {
    us_world *world;
    US_VECTOR(us_package *) packages;
    us_matches matches;
};

us_resolver *us_resolver_new(int32_t api, us_exception **error)
{
    const us_profile *profile = us_profile_find(api);
    if (!profile) {
        us_fail(error, US_ILLEGAL_ARGUMENT, "API level %d is not offered; choose one of " US_API_LIST, api);
        return NULL;
    }
    us_process_set_fallback_profile(profile);
    us_resolver *resolver = US_NEW(us_resolver);
    resolver->world = us_world_new(profile);
    return resolver;
}

void us_resolver_free(us_resolver *resolver)
{
    if (!resolver)
        return;
    us_world_free(resolver->world);
    US_EACH(package, resolver->packages)
        us_package_free(*package);
    US_VECTOR_FREE(resolver->packages);
    US_VECTOR_FREE(resolver->matches);
    us_free(resolver);
}

const us_package *us_resolver_install(us_resolver *resolver, const char *path, us_exception **error)
{
    us_process_set_fallback_profile(resolver->world->profile);
    us_package *package = us_package_load(path, resolver->world->profile, NULL, error);
    if (!package)
        return NULL;
    if (!us_world_install(resolver->world, package, US_INSTALL_ANY_TARGET, error)) {
        us_package_free(package);
        return NULL;
    }
    US_PUSH(resolver->packages, package);
    return package;
}

const us_matches *us_resolver_query(us_resolver *resolver, us_component_kind kind, const us_intent *intent,
                                    bool default_only)
{
    us_intent *on_level = us_intent_copy_on(resolver->world->profile, intent);
    const us_query query = {.world = resolver->world,
                            .kind = kind,
                            .intent = on_level,
                            .flags = default_only ? US_QUERY_DEFAULT_ONLY : 0,
                            .caller_uid = US_UID_SHELL};
    us_process_set_fallback_profile(resolver->world->profile);
    us_world_query(&query, &resolver->matches);
    us_intent_free(on_level);
    return &resolver->matches;
}
