/* The class list of a DEX file. */
#include "target.h"

#include "package/dex.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    us_package *package = US_NEW(us_package);
    us_dex_usage usage = {0};
    us_exception *error = NULL;
    REQUIRE(us_dex_add_classes(package, (us_span){data, size}, "input", &usage, &error) == !error);
    for (size_t i = 0; i < package->classes.capacity; i++) {
        const char *name = package->classes.entries[i].key;
        REQUIRE(!name || (*name && !strchr(name, '/') && us_package_superclass(package, name)));
    }
    us_exception_free(error);
    us_package_free(package);
    return 0;
}
