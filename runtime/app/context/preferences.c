/* An app's side of its files, which the driver keeps in place of a disk. */
#include <understudy/preferences.h>

#include "os/binder/binder.h"
#include "os/binder/parcel.h"

static us_parcel *request_for(const char *name)
{
    if (name)
        return us_parcel_from(name, strlen(name) + 1);
    us_throw(US_NULL_POINTER, "Preferences need a name");
    return NULL;
}

us_bundle *us_preferences_read(const char *name)
{
    us_parcel *request = request_for(name), *reply = us_parcel_new();
    if (request)
        us_binder_call((us_address){US_DRIVER_PROCESS, 0}, US_CODE_READ_FILE, request, reply);
    us_bundle *values = reply->bytes.length ? us_parcel_read_bundle(reply) : NULL;
    us_parcel_free(request);
    us_parcel_free(reply);
    return values ? values : us_bundle_new();
}

void us_preferences_write(const char *name, const us_bundle *values)
{
    us_parcel *request = request_for(name), *reply = us_parcel_new();
    if (request) {
        us_parcel_write_bundle(request, values);
        us_binder_call((us_address){US_DRIVER_PROCESS, 0}, US_CODE_WRITE_FILE, request, reply);
    }
    us_parcel_free(request);
    us_parcel_free(reply);
}
