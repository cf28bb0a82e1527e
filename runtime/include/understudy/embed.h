/* The resolver inside a program of your own. Use it from one thread at a time. */
#ifndef UNDERSTUDY_EMBED_H
#define UNDERSTUDY_EMBED_H

#include <understudy/intent.h>
#include <understudy/resolver.h>

typedef struct us_resolver us_resolver; /* a set of installed packages */

/*
 * NULL for a level that is not offered. Resolvers of different levels work side by side: each reads a query's
 * URI by its own rules. Outside a query, an intent or a URI keeps the reading that it was made with: that of
 * the resolver used last before then or, in a device's process, the device's.
 */
us_resolver *us_resolver_new(int32_t api, us_exception **error);
void us_resolver_free(us_resolver *resolver);

/* An APK, a manifest or a folder. The package belongs to the resolver. NULL on failure. */
const us_package *us_resolver_install(us_resolver *resolver, const char *path, us_exception **error);

/* What the package manager answers the shell, in its order. The result lasts until the next query. */
const us_matches *us_resolver_query(us_resolver *resolver, us_component_kind kind, const us_intent *intent,
                                    bool default_only);

#endif
