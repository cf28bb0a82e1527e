/* The inside of ContentProvider. */
#ifndef US_APP_PROVIDERS_PROVIDER_H
#define US_APP_PROVIDERS_PROVIDER_H

#include "app/thread/components.h"

#define US_PROVIDER_DESCRIPTOR "android.content.IContentProvider"

struct us_provider {
    us_object object;
    us_context *context;
    const us_component *info;
    us_binder *binder; /* made at first use; its data is the provider */
};

/* The system's token for this process's references to a provider; NULL if none are counted. */
us_binder *us_provider_connection_token(const us_binder *provider);

#endif
