/* A resources.arsc, in which the first entries of every type are looked up, as values and as themes. */
#include "target.h"

#include "package/reader.h"

enum { TYPES = 16, ENTRIES = 8 };

static void read_entry(us_reader *reader, uint32_t id)
{
    us_xml_attribute attribute = {.key = US_ATTR_THEME, .value = {US_RES_REFERENCE, id, NULL}};
    const us_xml_element element = {.name = "activity", .attributes = &attribute, .attribute_count = 1};
    REQUIRE(us_read_theme(reader, &element, (us_theme){0}).name || reader->failure);
    us_read_string(reader, &element, US_ATTR_THEME);
    us_read_boolean(reader, &element, US_ATTR_THEME, false);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    us_reader reader;
    us_reader_init(&reader, "input", profile_for(size / 4), NULL);
    reader.package->name = reader.package->process = "com.example";
    us_resources_add_table(&reader.resources, (us_span){data, size}, "input", &reader.failure);
    for (size_t i = 0; i < reader.resources.types.count && i < TYPES; i++) {
        for (uint32_t entry = 0; entry < ENTRIES; entry++)
            read_entry(&reader, reader.resources.types.items[i].id | entry);
    }
    us_exception *error = NULL;
    us_package *package = us_reader_finish(&reader, &error);
    check_load(package, error, "input");
    return 0;
}
