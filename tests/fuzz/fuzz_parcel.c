/* A Parcel, read as each type that a binder call can carry. What is read can be written and read again. */
#include "target.h"

#include "os/binder/parcel.h"
#include "os/binder/values.h"

static const char *const types[] = {"us_intent *",  "us_bundle *",         "us_filter *",
                                    "us_uri *",     "us_component_name *", "char **",
                                    "us_intent **", "us_transaction *",    "us_deliveries *"};

static void check_type(const char *name, const uint8_t *data, size_t size)
{
    us_value_type_info type;
    REQUIRE(us_value_type_parse(name, &type));
    us_parcel *parcel = us_parcel_from(data, size);
    void *value = NULL;
    us_value_read(parcel, &type, &value);
    us_exception *thrown = us_catch();
    REQUIRE(!(thrown && value));
    us_exception_free(thrown);
    if (value) {
        us_parcel *copy = us_parcel_new();
        void *again = NULL;
        us_value_write(copy, &type, &value);
        us_value_read(copy, &type, &again);
        REQUIRE(again && !us_thrown() && copy->position == copy->bytes.length);
        us_value_free(&type, &again);
        us_parcel_free(copy);
    }
    us_value_free(&type, &value);
    us_parcel_free(parcel);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        check_type(types[i], data, size);
    us_parcel *parcel = us_parcel_from(data, size);
    us_exception_free(us_parcel_read_exception(parcel));
    us_parcel_free(parcel);
    return 0;
}
