/* What the fuzz targets share. Each fuzz_NAME.c is one target, and corpus/NAME holds its seeds and past
 * finds. */
#ifndef US_TESTS_FUZZ_TARGET_H
#define US_TESTS_FUZZ_TARGET_H

#include "package/load.h"

#include <understudy/intent.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts, which both libFuzzer and the replay report with the input. */
#define REQUIRE(condition) require((condition), #condition, __FILE__, __LINE__)
void require(bool holds, const char *condition, const char *file, int line);

/* The size picks the level, so that an input needs no header. */
const us_profile *profile_for(size_t size);

/* The input cut at each `separator`. A NUL ends its piece. The list ends with an uncounted NULL. */
us_strings split_input(const uint8_t *data, size_t size, char separator);

/* Requires of a load that it gave a whole package or a failure that names the file. Frees both. */
void check_load(us_package *package, us_exception *error, const char *file);

/* Likewise for a parsed intent, which must print in every spelling. */
void check_intent(us_intent *intent, us_exception *error);

#endif
