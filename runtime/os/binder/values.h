/* One argument or result of a binder call, written and read by the name of its C type. */
#ifndef US_OS_BINDER_VALUES_H
#define US_OS_BINDER_VALUES_H

#include "os/binder/marshal.h"

typedef union us_value {
    int64_t wide;
    int32_t number;
    bool truth;
    void *pointer;
} us_value;

typedef struct us_value_type_info {
    size_t size;           /* of a number or a bool; 0 for void and for pointers */
    const us_codec *codec; /* of a pointer, or of a list's items */
    bool is_list, is_const;
} us_value_type_info;

/* False for a type that has no codec. */
bool us_value_type_parse(const char *text, us_value_type_info *type);

/* `value` is the address of a variable of that type. */
void us_value_write(us_parcel *parcel, const us_value_type_info *type, const void *value);
void us_value_read(us_parcel *parcel, const us_value_type_info *type, void *value);
void us_value_free(const us_value_type_info *type, const void *value);

#endif
