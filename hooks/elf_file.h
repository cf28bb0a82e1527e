/*
 * Sections and symbols of a 64-bit ELF file in memory. Nothing here allocates, so a signal handler may use
 * it. libelf does allocate, and loading it would add to the start of every command.
 */
#ifndef US_HOOKS_ELF_FILE_H
#define US_HOOKS_ELF_FILE_H

#include "hooks/engine.h"

#include <elf.h>

typedef struct us_elf {
    const uint8_t *bytes;
    size_t size;
} us_elf;

typedef struct us_elf_section {
    const void *bytes; /* NULL if there is no such section */
    size_t size;
    size_t index, linked_index;
    uint64_t address;
} us_elf_section;

typedef struct us_elf_symbols {
    const Elf64_Sym *entries;
    size_t count;
    us_elf_section names;
} us_elf_symbols;

/* An empty us_elf if the file cannot be read. */
us_elf us_elf_map(const char *path);
void us_elf_unmap(us_elf elf);

int us_elf_type(us_elf elf); /* ET_NONE for any other kind of file */

us_elf_section us_elf_section_named(us_elf elf, const char *name);

/* "" for an offset outside the table. */
const char *us_elf_string(us_elf_section strings, size_t offset);

/* The full symbol table, or in a stripped file the dynamic one. */
us_elf_symbols us_elf_symbols_of(us_elf elf);

bool us_elf_is_function(const Elf64_Sym *symbol);

/* The function whose bytes include `value`, or NULL. */
const Elf64_Sym *us_elf_function_at(const us_elf_symbols *symbols, uint64_t value);

const Elf64_Sym *us_elf_function_named(const us_elf_symbols *symbols, const char *name);

#endif
