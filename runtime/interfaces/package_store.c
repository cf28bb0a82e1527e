#include "interfaces/package_store.h"

#include "os/binder/marshal.h"
#include "os/binder/parcel.h"
#include "os/process/level.h"

#include <understudy/guest.h>

typedef struct stored_package {
    const us_package *package; /* NULL until `path` has been read */
    const char *path;
    us_package_options options;
    bool is_guest;
} stored_package;

static US_VECTOR(stored_package) store;

void us_package_store_add(const us_package *package, bool is_guest)
{
    US_PUSH(store, (stored_package){.package = package, .is_guest = is_guest});
}

void us_package_store_add_path(const char *path, us_package_options options)
{
    US_PUSH(store, (stored_package){.path = path, .options = options});
}

size_t us_package_store_count(void)
{
    return store.count;
}

const us_package *us_package_store_get(size_t index)
{
    stored_package *stored = &store.items[index];
    us_exception *error = NULL;
    if (!stored->package)
        stored->package = us_package_load(stored->path, us_process_profile(), &stored->options, &error);
    if (error)
        us_rethrow(error);
    return stored->package;
}

const us_package *us_guest_at(size_t index)
{
    US_EACH(stored, store) {
        if (stored->is_guest && index-- == 0)
            return stored->package;
    }
    return NULL;
}

const us_package *us_guest_find(const char *name)
{
    US_EACH(stored, store) {
        if (stored->is_guest && us_streq(stored->package->name, name))
            return stored->package;
    }
    return NULL;
}

static void write_package(us_parcel *parcel, const void *package)
{
    size_t index = 0;
    while (index < store.count && store.items[index].package != package)
        index++;
    us_parcel_write_int(parcel, (int32_t)index);
}

static void *read_package(us_parcel *parcel)
{
    const size_t index = (size_t)us_parcel_read_int(parcel);
    const us_package *package = !parcel->failed && index < store.count ? us_package_store_get(index) : NULL;
    if (!package)
        us_parcel_reject(parcel, "An unknown package");
    return (void *)package;
}

void us_parcel_write_component(us_parcel *parcel, const us_component *component)
{
    us_parcel_write_int(parcel, component ? (int32_t)component->index : -1);
    if (component)
        write_package(parcel, component->package);
}

const us_component *us_parcel_read_component(us_parcel *parcel)
{
    const int32_t index = us_parcel_read_int(parcel);
    const us_package *package = index >= 0 ? read_package(parcel) : NULL;
    if (package && (size_t)index >= package->components.count)
        us_parcel_reject(parcel, "An unknown component");
    return package && !parcel->failed ? &package->components.items[index] : NULL;
}

static void write_component(us_parcel *parcel, const void *component)
{
    us_parcel_write_component(parcel, component);
}

static void *read_component(us_parcel *parcel)
{
    return (void *)us_parcel_read_component(parcel);
}

US_REGISTER_CODEC(us_package, write_package, read_package, NULL)
US_REGISTER_CODEC(us_component, write_component, read_component, NULL)
