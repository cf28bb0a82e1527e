#include "hooks/library.h"

#include "hooks/loader/module.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdio.h>
#include <string.h>

static const char *path_of(const struct dl_phdr_info *info)
{
    return info->dlpi_name[0] ? info->dlpi_name : "/proc/self/exe";
}

/* On entry `segment_start` is the address to look for. */
static int match_segment(struct dl_phdr_info *info, size_t size, void *data)
{
    (void)size;
    us_library *library = data;
    const Elf64_Phdr *found = NULL;
    const uint8_t *frame_index = NULL;
    for (const Elf64_Phdr *header = info->dlpi_phdr; header < info->dlpi_phdr + info->dlpi_phnum; header++) {
        const uintptr_t start = info->dlpi_addr + header->p_vaddr;
        if (header->p_type == PT_LOAD && library->segment_start - start < header->p_memsz)
            found = header;
        if (header->p_type == PT_GNU_EH_FRAME)
            frame_index = (const uint8_t *)start;
    }
    if (!found)
        return 0;
    *library =
        (us_library){.path = path_of(info),
                     .name = info->dlpi_name[0] ? basename(info->dlpi_name) : program_invocation_short_name,
                     .base = info->dlpi_addr,
                     .segment_start = info->dlpi_addr + found->p_vaddr,
                     .segment_end = info->dlpi_addr + found->p_vaddr + found->p_memsz,
                     .segment_flags = found->p_flags,
                     .frame_index = frame_index};
    return 1;
}

bool us_library_at(uintptr_t address, us_library *library)
{
    *library = (us_library){.segment_start = address};
    return dl_iterate_phdr(match_segment, library) != 0;
}

uintptr_t us_library_function_before(const us_library *library, uintptr_t address)
{
    /* Every linker writes this form: a sorted table of 32-bit offsets from the index itself. */
    static const uint8_t usual_form[] = {1, 0x1b, 0x03, 0x3b};
    if (!library->frame_index || memcmp(library->frame_index, usual_form, sizeof usual_form) != 0)
        return 0;
    const int32_t *words = (const int32_t *)library->frame_index, *table = words + 3;
    size_t low = 0, high = (size_t)words[2];
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if ((uintptr_t)words + table[2 * middle] <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low > 0 ? (uintptr_t)words + table[2 * (low - 1)] : 0;
}

typedef struct search {
    const char *name;
    uintptr_t found;
} search;

static int search_symbol_table(struct dl_phdr_info *info, size_t size, void *data)
{
    (void)size;
    search *wanted = data;
    const us_elf file = us_elf_map(path_of(info));
    const us_elf_symbols symbols = us_elf_symbols_of(file);
    const Elf64_Sym *symbol = us_elf_function_named(&symbols, wanted->name);
    if (symbol)
        wanted->found = info->dlpi_addr + symbol->st_value;
    us_elf_unmap(file);
    return symbol != NULL;
}

/* dlsym comes first: it picks the variant for this processor, where a symbol's value is only its resolver. */
us_function us_find_function(const char *name)
{
    search wanted = {name, (uintptr_t)dlsym(RTLD_DEFAULT, name)};
    for (const us_module *module = us_modules(); module && !wanted.found; module = module->earlier) {
        const Elf64_Sym *symbol = us_elf_function_named(&module->symbols, name);
        if (symbol)
            wanted.found = (uintptr_t)module->code + symbol->st_value;
    }
    if (!wanted.found && !dl_iterate_phdr(search_symbol_table, &wanted))
        us_engine_fail(US_ENO_POINT, "this process has no function named '%s'", name);
    return (us_function)wanted.found;
}

static bool write_name(const us_elf_symbols *symbols, uint64_t value, char *name, size_t capacity)
{
    const Elf64_Sym *symbol = us_elf_function_at(symbols, value);
    if (symbol)
        snprintf(name, capacity, "%s", us_elf_string(symbols->names, symbol->st_name));
    return symbol != NULL;
}

bool us_function_name_at(uintptr_t address, char *name, size_t capacity)
{
    const us_module *module = us_module_at(address);
    if (module)
        return write_name(&module->symbols, address - (uintptr_t)module->code, name, capacity);
    us_library library;
    if (!us_library_at(address, &library))
        return false;
    const us_elf file = us_elf_map(library.path);
    const us_elf_symbols symbols = us_elf_symbols_of(file);
    const bool found = write_name(&symbols, address - library.base, name, capacity);
    us_elf_unmap(file);
    return found;
}
