/* A process's side of the service manager. */
#include "os/binder/binder.h"

#include "base/map.h"
#include "base/points.h"
#include "os/binder/parcel.h"

/* What bindApplication brought. Other services are asked for each time, as on Android. */
static us_map cache;

static us_binder *service_manager_getService(const char *name)
{
    us_binder *service = us_map_get(&cache, name);
    if (service)
        return service;
    us_parcel *data = us_parcel_from(name, strlen(name)), *reply = us_parcel_new();
    us_binder_call((us_address){US_DRIVER_PROCESS, 0}, US_CODE_GET_SERVICE, data, reply);
    us_address address;
    if (reply->bytes.length == sizeof address) {
        memcpy(&address, reply->bytes.bytes, sizeof address);
        service = us_binder_at(address);
    }
    us_parcel_free(data);
    us_parcel_free(reply);
    return service;
}

static void service_manager_addService(const char *name, us_binder *service)
{
    const us_address address = us_binder_address(us_binder_ref(service));
    us_parcel *data = us_parcel_from(&address, sizeof address), *reply = us_parcel_new();
    us_parcel_write_raw(data, name, strlen(name));
    if (us_binder_call((us_address){US_DRIVER_PROCESS, 0}, US_CODE_ADD_SERVICE, data, reply) != US_CALL_OK)
        us_throw(US_SECURITY_EXCEPTION, "App UIDs cannot add services");
    us_parcel_free(data);
    us_parcel_free(reply);
}

static void service_manager_initServiceCache(const us_bundle *services)
{
    for (size_t i = 0; i < us_bundle_size(services); i++) {
        const char *name = us_bundle_key_at(services, i);
        us_map_put(&cache, us_strdup(name), us_binder_ref(us_bundle_get_binder(services, name)));
    }
}

us_service_manager_methods us_service_manager_table = {service_manager_getService, service_manager_addService,
                                                       service_manager_initServiceCache};
US_REGISTER_TABLE(service_manager, US_SERVICE_MANAGER_METHODS, "ServiceManager");
