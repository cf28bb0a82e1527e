/* The files of tests/vectors, and the worlds that they describe. */
#ifndef US_TESTS_VECTORS_H
#define US_TESTS_VECTORS_H

#include "base/json.h"
#include "resolve/query.h"

/* The lines of a file in tests/vectors, compressed or not, as a list. Aborts if it cannot be read. */
json_t *read_vectors(const char *format, ...) US_PRINTF(1, 2);

/* A new string: the source manifest of {"name","activities":[{"name","filters"}]}. Every activity is
 * exported. */
char *manifest_of(const json_t *package, int32_t target_sdk);

/* Parses a manifest and installs it, or aborts. The world's packages are freed by free_world(). */
us_installed *install_manifest(us_world *world, const char *manifest, uint32_t flags);
us_world *world_of(const json_t *packages, const us_profile *profile);
void free_world(us_world *world);

#endif
