/* What a provider's manifest entry asks of whoever reads or writes one of its URIs. */
#ifndef US_RESOLVE_PROVIDER_ACCESS_H
#define US_RESOLVE_PROVIDER_ACCESS_H

#include "package/model.h"

#include <understudy/uri.h>

/*
 * Whether another app's permissions let it in; URI grants play no part. If not, `*missing` is the last
 * permission that would have done, or NULL for a provider that is not exported.
 */
bool us_provider_admits(const us_component *provider, const us_uri *uri, bool writing, int32_t uid,
                        bool (*holds)(int32_t uid, const char *permission), const char **missing);

bool us_provider_allows_grant(const us_component *provider, const us_uri *uri);

#endif
