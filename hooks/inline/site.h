/*
 * A function that has been prepared for hooking:
 *
 *     patch -> relay -> the point's slot -> hooks -> trampoline -> the rest of the function
 *
 * Where there is room, the patch is the relay. Only the first hook and the last change any code. Sites are
 * never freed, as a thread may be inside one.
 */
#ifndef US_HOOKS_INLINE_SITE_H
#define US_HOOKS_INLINE_SITE_H

#include "hooks/point.h"

enum { US_LONGEST_PATCH = 6 };

/* An instruction that has moved, by its offsets in the function and in the trampoline. */
typedef struct us_move {
    uint16_t from, to;
} us_move;

typedef struct us_site {
    us_point point;
    uintptr_t function, patch_start, relay, trampoline;
    size_t moved_size, patch_size, relay_size, trampoline_size;
    uint8_t *moved_bytes;
    uint8_t patch[US_LONGEST_PATCH];
    int protection;
    bool patched;
    struct us_site *earlier;
    size_t move_count;
    us_move moves[];
} us_site;

/* These need the engine's lock, and return 0 or a refusal with us_hook_error(). */
int us_site_prepare(us_function target, us_site **site);
int us_site_patch(us_site *site);

/* For an address in a trampoline, that of the instruction that was copied; any other is unchanged. */
uintptr_t us_site_original_address(uintptr_t address);

#endif
