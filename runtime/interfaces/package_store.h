/*
 * Every package of a run, installed or not. All processes list them in the same order, having them from
 * the zygote, so a package or a component crosses in a Parcel as a number.
 */
#ifndef US_INTERFACES_PACKAGE_STORE_H
#define US_INTERFACES_PACKAGE_STORE_H

#include "package/load.h"

#include <understudy/exception.h>
#include <understudy/parcel.h>

void us_package_store_add(const us_package *package, bool is_guest);

/* A package that comes after the boot. A process reads it when it first needs it. Both are kept. */
void us_package_store_add_path(const char *path, us_package_options options);

size_t us_package_store_count(void);

/* NULL, with an exception, if it cannot be read. */
const us_package *us_package_store_get(size_t index);

/* Takes NULL. Reading gives NULL with an exception for a number that names nothing. */
void us_parcel_write_component(us_parcel *parcel, const us_component *component);
const us_component *us_parcel_read_component(us_parcel *parcel);

#endif
