/* Unwind data for compiled modules. Every function that libtcc emits has the same frame. */
#include "hooks/loader/module.h"

#include <stdlib.h>
#include <string.h>
#include <unwind.h>

/* libgcc's; no header declares them. */
void us_libgcc_register_frame(void *table) __asm__("__register_frame");
void us_libgcc_deregister_frame(void *table) __asm__("__deregister_frame");

/* DWARF's call frame instructions. */
enum { ADVANCE = 0x40, SAVED_AT = 0x80, FRAME_IS = 0x0c, FRAME_OFFSET = 0x0e, FRAME_REGISTER = 0x0d };

typedef struct common_entry {
    uint32_t length, zero;
    uint8_t version, augmentation, code_unit, data_unit, return_register;
    uint8_t rules[11];
} common_entry;

typedef struct function_entry {
    uint32_t length, distance_to_common;
    uint64_t start, size;
    uint8_t rules[16];
} function_entry;

enum { MINUS_EIGHT = 0x78 };

#if defined(__x86_64__)
enum { RBP = 6, RSP = 7, RIP = 16 };
static const common_entry common = {
    sizeof common - 4, 0, 1, 0, 1, MINUS_EIGHT, RIP, {FRAME_IS, RSP, 8, SAVED_AT | RIP, 1}};
/* push rbp; mov rbp, rsp */
static const uint8_t prologue[] = {ADVANCE | 1, FRAME_OFFSET,   16, SAVED_AT | RBP, 2,
                                   ADVANCE | 3, FRAME_REGISTER, RBP};
#else
enum { X29 = 29, X30 = 30, SP = 31 };
static const common_entry common = {sizeof common - 4, 0, 1, 0, 4, MINUS_EIGHT, X30, {FRAME_IS, SP, 0}};
/* stp x29, x30, [sp, #-224]!; nine stores of the argument registers; mov x29, sp */
static const uint8_t prologue[] = {ADVANCE | 1, FRAME_OFFSET,   0xe0, 0x01,         SAVED_AT | X29,
                                   28,          SAVED_AT | X30, 27,   ADVANCE | 10, FRAME_REGISTER,
                                   X29};
#endif

void us_module_register_frames(us_module *module)
{
    /* A zero length ends the table. */
    uint8_t *table =
        us_engine_allocated(calloc(1, sizeof common + (module->symbols.count + 1) * sizeof(function_entry)));
    function_entry *entry = mempcpy(table, &common, sizeof common);
    for (size_t i = 0; i < module->symbols.count; i++) {
        const Elf64_Sym *symbol = &module->symbols.entries[i];
        if (!us_elf_is_function(symbol) || symbol->st_size == 0)
            continue;
        entry->length = sizeof *entry - 4;
        entry->distance_to_common = (uint32_t)((uint8_t *)&entry->distance_to_common - table);
        entry->start = (uintptr_t)module->code + symbol->st_value;
        entry->size = symbol->st_size;
        memcpy(entry->rules, prologue, sizeof prologue);
        entry++;
    }
    module->unwind_table = table;
    us_libgcc_register_frame(table);
    /* libgcc's first look-up in a table allocates, which would hang the report of a crash inside malloc. */
    _Unwind_FindEnclosingFunction(module->code + 1);
}

void us_module_unregister_frames(us_module *module)
{
    if (module->unwind_table)
        us_libgcc_deregister_frame(module->unwind_table);
    free(module->unwind_table);
}
