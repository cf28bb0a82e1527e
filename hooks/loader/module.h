/* Modules, as the loader's parts and the fault reporter share them. */
#ifndef US_HOOKS_LOADER_MODULE_H
#define US_HOOKS_LOADER_MODULE_H

#include "hooks/elf_file.h"

/* A function that the compiler adds to every module, to tell where its code was put. */
#define US_MODULE_ANCHOR "us__module_anchor"

struct us_module {
    char *name;
    us_module *earlier;

    void *library; /* from dlopen; the rest is for compiled modules */
    uintptr_t library_base;

    us_elf image;
    us_elf_symbols symbols;
    void **addresses; /* of the global ones among `symbols` */
    uint8_t *code;
    size_t code_size;
    void *memory;
    size_t memory_size;
    struct TCCState *state; /* kept only by versions of libtcc that own the memory */
    void *unwind_table;
};

/* Newest first; follow `earlier`. */
const us_module *us_modules(void);

/* The compiled module whose code includes `address`, or NULL. */
const us_module *us_module_at(uintptr_t address);

/* The file and line that the byte at `offset` of an object's code came from. */
bool us_object_line(us_elf object, uint64_t offset, const char **file, unsigned *line);

/* Where the object's code first uses a symbol. */
bool us_object_first_use(us_elf object, const char *symbol, uint64_t *offset);

/* libtcc emits no unwind data. This registers some, so that backtraces pass through the module. */
void us_module_register_frames(us_module *module);
void us_module_unregister_frames(us_module *module);

#endif
