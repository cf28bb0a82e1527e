#include <understudy/interfaces.h>

#include "interfaces/package_store.h"
#include "os/binder/marshal.h"

us_provider_holder *us_provider_holder_new(const us_component *info, us_binder *provider,
                                           us_binder *connection)
{
    us_provider_holder *holder = US_NEW(us_provider_holder);
    *holder = (us_provider_holder){info, us_binder_ref(provider), us_binder_ref(connection)};
    return holder;
}

void us_provider_holder_free(us_provider_holder *holder)
{
    if (!holder)
        return;
    us_binder_unref(holder->provider);
    us_binder_unref(holder->connection);
    us_free(holder);
}

static void write_holder(us_parcel *parcel, const void *value)
{
    const us_provider_holder *holder = value;
    us_parcel_write_component(parcel, holder->info);
    us_parcel_write_binder(parcel, holder->provider);
    us_parcel_write_binder(parcel, holder->connection);
}

static void *read_holder(us_parcel *parcel)
{
    const us_component *info = us_parcel_read_component(parcel);
    us_binder *provider = us_parcel_read_binder(parcel);
    us_binder *connection = us_parcel_read_binder(parcel);
    return info ? us_provider_holder_new(info, provider, connection) : NULL;
}

static void free_holder(void *value)
{
    us_provider_holder_free(value);
}

US_REGISTER_CODEC(us_provider_holder, write_holder, read_holder, free_holder)
