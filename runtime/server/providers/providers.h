/* The providers that run or are starting, and who holds them. */
#ifndef US_SERVER_PROVIDERS_PROVIDERS_H
#define US_SERVER_PROVIDERS_PROVIDERS_H

#include "server/activity_manager_service.h"

typedef struct us_provider_record {
    uint32_t id;
    const us_component *info;
    us_process_record *process; /* NULL between a failed start and the next */
    us_binder *binder;          /* NULL until it is published */
    int32_t failed_starts;
} us_provider_record;

typedef struct us_provider_connection {
    us_binder *token;
    us_provider_record *provider;
    us_process_record *client; /* NULL for the shell and the system */
    int32_t stable, unstable;
} us_provider_connection;

typedef struct us_provider_state {
    US_VECTOR(us_provider_record *) records;
    US_VECTOR(us_provider_connection *) connections;
    us_condition changed;
} us_provider_state;

extern us_provider_state us_providers;

/* life.c */

us_provider_record *us_provider_find(const us_component *info);

/* Its record, with its process started or told to install it. NULL if that failed. */
us_provider_record *us_provider_launch(const us_component *info);

US_LIKE(provider_helper, generateApplicationProvidersLocked)
us_content_provider_helper_generateApplicationProvidersLocked;
US_LIKE(provider_helper, removeDyingProviderLocked) us_content_provider_helper_removeDyingProviderLocked;
US_LIKE(provider_helper, processContentProviderPublishTimedOutLocked)
us_content_provider_helper_processContentProviderPublishTimedOutLocked;

/* clients.c */

void us_provider_disconnect(us_provider_connection *connection);

/* For the shell and the system. NULL, or a published provider to give to us_provider_release_external(). */
us_provider_holder *us_provider_get_external(const us_caller *caller, const char *authority);
void us_provider_release_external(us_provider_holder *holder);

char *us_provider_type_of(const us_uri *uri);

US_LIKE(provider_helper, getContentProviderImpl) us_content_provider_helper_getContentProviderImpl;
US_LIKE(provider_helper, checkContentProviderPermission)
us_content_provider_helper_checkContentProviderPermission;

#endif
