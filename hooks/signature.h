/* C prototypes, parsed for libffi. */
#ifndef US_HOOKS_SIGNATURE_H
#define US_HOOKS_SIGNATURE_H

#include "hooks/engine.h"

#include <ffi.h>

typedef enum us_value_kind {
    US_VALUE_VOID,
    US_VALUE_BOOL,
    US_VALUE_SIGNED,
    US_VALUE_UNSIGNED,
    US_VALUE_FLOATING,
    US_VALUE_POINTER,
} us_value_kind;

/* Room for a value of any supported type. Narrow ones lie at its start: both processors are little-endian. */
typedef union us_value {
    ffi_arg word;
    double floating;
} us_value;

typedef struct us_parameter {
    const char *type, *name;
    us_value_kind kind;
    ffi_type *layout;
} us_parameter;

struct us_signature {
    ffi_cif cif;
    us_parameter result;
    size_t count;
    us_parameter parameters[];
};

/* Parses "int unlink(const char *path)". Both results are kept for ever. NULL, with us_hook_error(), on
 * failure. */
us_signature *us_signature_parse_prototype(const char *prototype, const char **name);

/* Whether two spellings name one type, but for a leading const. */
bool us_type_matches(const char *left, const char *right);

/* An integer or pointer of the parameter's type, extended to 64 bits. */
uint64_t us_parameter_widen(const us_parameter *parameter, const void *address);

#endif
