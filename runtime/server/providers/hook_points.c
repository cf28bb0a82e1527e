/* The hook points of providers. */
#include "server/providers/providers.h"

us_provider_helper_methods us_provider_helper_table = {
    .getContentProviderImpl = us_content_provider_helper_getContentProviderImpl,
    .checkContentProviderPermission = us_content_provider_helper_checkContentProviderPermission,
    .generateApplicationProvidersLocked = us_content_provider_helper_generateApplicationProvidersLocked,
    .removeDyingProviderLocked = us_content_provider_helper_removeDyingProviderLocked,
    .processContentProviderPublishTimedOutLocked =
        us_content_provider_helper_processContentProviderPublishTimedOutLocked,
};
US_REGISTER_TABLE(provider_helper, US_PROVIDER_HELPER_METHODS, "ActivityManagerService",
                  US_FROM(29, "ContentProviderHelper"));
