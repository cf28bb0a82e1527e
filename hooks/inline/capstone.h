/* Capstone, loaded at first use: linking it would cost every start several milliseconds of relocation. */
#ifndef US_HOOKS_INLINE_CAPSTONE_H
#define US_HOOKS_INLINE_CAPSTONE_H

#define CAPSTONE_AARCH64_COMPAT_HEADER /* Capstone 6 renames ARM64 */
#include <capstone/capstone.h>

#define US_CAPSTONE_FUNCTIONS(X) \
    X(open) X(close) X(option) X(disasm) X(disasm_iter) X(malloc) X(free) X(insn_group)
#define US_CAPSTONE_POINTER(name) __typeof__(cs_##name) *name;

typedef struct us_capstone_functions {
    US_CAPSTONE_FUNCTIONS(US_CAPSTONE_POINTER)
} us_capstone_functions;

/* Filled by the first us_capstone_open. */
extern us_capstone_functions us_capstone;

/* Returns 0, or US_ESYSTEM with us_hook_error(). */
int us_capstone_open(cs_arch architecture, cs_mode mode, csh *handle);

#endif
