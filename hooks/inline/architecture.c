#include "hooks/inline/architecture.h"

#include <string.h>

void us_code_append(us_code *code, const void *bytes, size_t size)
{
    if (size > sizeof code->bytes - code->size) {
        code->failure = US_EINSTRUCTION;
        return;
    }
    memcpy(code->bytes + code->size, bytes, size);
    code->size += size;
}

int64_t us_code_distance(us_code *code, size_t skip, uintptr_t target, unsigned bits)
{
    const int64_t distance = (int64_t)(target - (code->address + code->size + skip));
    const int64_t limit = INT64_C(1) << (bits - 1);
    if ((distance < -limit || distance >= limit) && !code->failure)
        code->failure = US_EOUT_OF_REACH;
    return distance;
}
