/* The process's address space: what is mapped, room near a function, and writing to code. Needs the engine's
 * lock. */
#ifndef US_HOOKS_INLINE_MEMORY_H
#define US_HOOKS_INLINE_MEMORY_H

#include "hooks/engine.h"

typedef struct us_mapping {
    uintptr_t start, end;
    int protection;
    bool shared, is_vdso;
} us_mapping;

bool us_mapping_at(uintptr_t address, us_mapping *mapping);

/* `size` bytes of executable memory within `reach` of `address`, and a writable slot beside them. Kept for
 * ever. */
bool us_memory_near(uintptr_t address, uintptr_t reach, size_t size, uintptr_t *code, us_function **slot);

/* Makes the pages of a range writable as well, or gives them `protection` back. They stay executable. */
bool us_memory_unlock(uintptr_t address, size_t size, int protection);
void us_memory_lock(uintptr_t address, size_t size, int protection);

/* Calls no libc function. A few bytes within one cache line change in a single store. */
void us_memory_write_code(uintptr_t address, const uint8_t *bytes, size_t size);

#endif
