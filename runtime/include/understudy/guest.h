/* The packages that were offered with --guest. The system does not know them. */
#ifndef UNDERSTUDY_GUEST_H
#define UNDERSTUDY_GUEST_H

#include <understudy/package.h>

/* In the order given; NULL past the last. */
const us_package *us_guest_at(size_t index);

/* By package name; NULL if there is none. */
const us_package *us_guest_find(const char *name);

#endif
