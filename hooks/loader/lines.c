/* Source lines, from the stabs that libtcc writes into an object. */
#include "hooks/loader/module.h"

#include <string.h>

enum { STAB_FUNCTION = 0x24, STAB_LINE = 0x44, STAB_SOURCE_FILE = 0x84 };

typedef struct stab {
    uint32_t name;
    uint8_t type, other;
    uint16_t line;
    uint32_t value;
} stab;

/* Reads the relocation at `index`, and gives its symbol; NULL past the last. */
static const Elf64_Sym *read_relocation(us_elf_section table, const us_elf_symbols *symbols, size_t index,
                                        Elf64_Rela *relocation)
{
    if (index >= table.size / sizeof *relocation)
        return NULL;
    memcpy(relocation, (const char *)table.bytes + index * sizeof *relocation, sizeof *relocation);
    const size_t symbol = ELF64_R_SYM(relocation->r_info);
    return symbol < symbols->count ? &symbols->entries[symbol] : NULL;
}

/* A function's stab is the one that is relocated against its symbol. Returns 0 if there is none. */
static size_t stab_of_function(us_elf object, const us_elf_symbols *symbols, const Elf64_Sym *function)
{
    const us_elf_section table = us_elf_section_named(object, ".rela.stab");
    Elf64_Rela relocation;
    const Elf64_Sym *symbol = NULL;
    for (size_t i = 0; (symbol = read_relocation(table, symbols, i, &relocation)); i++)
        if (us_elf_is_function(symbol) && symbol->st_value == function->st_value)
            return relocation.r_offset / sizeof(stab);
    return 0;
}

bool us_object_line(us_elf object, uint64_t offset, const char **file, unsigned *line)
{
    const us_elf_symbols symbols = us_elf_symbols_of(object);
    const Elf64_Sym *function = us_elf_function_at(&symbols, offset);
    const size_t first = function ? stab_of_function(object, &symbols, function) : 0;
    if (first == 0)
        return false;
    const us_elf_section table = us_elf_section_named(object, ".stab");
    const us_elf_section names = us_elf_section_named(object, ".stabstr");
    const stab *stabs = table.bytes;
    const char *current_file = "";
    bool found = false;
    for (size_t i = 0; i < table.size / sizeof *stabs; i++) {
        if (stabs[i].type == STAB_SOURCE_FILE)
            current_file = us_elf_string(names, stabs[i].name);
        if (i > first && stabs[i].type == STAB_FUNCTION)
            break;
        if (i > first && stabs[i].type == STAB_LINE && stabs[i].value <= offset - function->st_value) {
            *file = current_file;
            *line = stabs[i].line;
            found = true;
        }
    }
    return found;
}

bool us_object_first_use(us_elf object, const char *symbol, uint64_t *offset)
{
    const us_elf_symbols symbols = us_elf_symbols_of(object);
    const us_elf_section table = us_elf_section_named(object, ".rela.text");
    Elf64_Rela relocation;
    const Elf64_Sym *used = NULL;
    for (size_t i = 0; (used = read_relocation(table, &symbols, i, &relocation)); i++) {
        if (strcmp(us_elf_string(symbols.names, used->st_name), symbol) == 0) {
            *offset = relocation.r_offset;
            return true;
        }
    }
    return false;
}
