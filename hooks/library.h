/* The program and the shared libraries of this process. */
#ifndef US_HOOKS_LIBRARY_H
#define US_HOOKS_LIBRARY_H

#include "hooks/elf_file.h"

typedef struct us_library {
    const char *path, *name;
    uintptr_t base;                       /* what its symbols' values count from */
    uintptr_t segment_start, segment_end; /* the segment that was asked about */
    unsigned segment_flags;               /* PF_R, PF_W, PF_X */
    const uint8_t *frame_index;           /* its .eh_frame_hdr, or NULL */
} us_library;

bool us_library_at(uintptr_t address, us_library *library);

/* Where the nearest function at or before `address` starts, by the library's unwind data; or 0. */
uintptr_t us_library_function_before(const us_library *library, uintptr_t address);

/* Writes the name of the function that includes `address`. Allocates nothing. */
bool us_function_name_at(uintptr_t address, char *name, size_t capacity);

#endif
