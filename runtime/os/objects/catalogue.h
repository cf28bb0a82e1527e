/* Hands the runtime's tables to the hook engine. */
#ifndef US_OS_OBJECTS_CATALOGUE_H
#define US_OS_OBJECTS_CATALOGUE_H

#include "base/points.h"

/* Registers the hook points of one level, and the printers of the runtime's types. Once in a process. */
void us_catalogue_register(const us_profile *profile);

/* Prints pointers of this type ("us_activity *") as objects. */
void us_catalogue_add_object_type(const char *pointer_type);

#endif
