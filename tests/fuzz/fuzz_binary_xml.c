/* A binary AndroidManifest.xml, through to the package. */
#include "target.h"

#include "package/xml.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!us_xml_is_binary(data, size))
        return 0;
    us_exception *error = NULL;
    us_package *package = us_package_parse_bytes(data, size, "input", profile_for(size / 4), &error);
    check_load(package, error, "input");
    return 0;
}
