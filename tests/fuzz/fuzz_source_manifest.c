/* A source manifest in any encoding, through to the package. */
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    us_exception *error = NULL;
    us_package *package = us_package_parse_bytes(data, size, "input", profile_for(size), &error);
    check_load(package, error, "input");
    return 0;
}
