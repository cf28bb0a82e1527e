/* An APK or an archive of APKs, with its signature. */
#include "target.h"

#include "package/archive.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!us_archive_has_magic(data, size))
        return 0;
    us_exception *error = NULL;
    us_package *package = us_package_parse_bytes(data, size, "input", profile_for(size), &error);
    check_load(package, error, "input");
    return 0;
}
