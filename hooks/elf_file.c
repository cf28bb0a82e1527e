#include "hooks/elf_file.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

us_elf us_elf_map(const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return (us_elf){0};
    struct stat status;
    const void *bytes = fstat(file, &status) == 0
                            ? mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, file, 0)
                            : MAP_FAILED;
    close(file);
    return bytes == MAP_FAILED ? (us_elf){0} : (us_elf){bytes, (size_t)status.st_size};
}

void us_elf_unmap(us_elf elf)
{
    if (elf.bytes)
        munmap((void *)elf.bytes, elf.size);
}

static bool holds(us_elf elf, uint64_t offset, uint64_t size)
{
    return offset <= elf.size && size <= elf.size - offset;
}

int us_elf_type(us_elf elf)
{
    const Elf64_Ehdr *header = (const Elf64_Ehdr *)elf.bytes;
    const bool is_elf =
        elf.size >= offsetof(Elf64_Ehdr, e_machine) && memcmp(elf.bytes, ELFMAG, SELFMAG) == 0;
    return is_elf ? header->e_type : ET_NONE;
}

/* By copy: libtcc aligns its section headers to four bytes only. */
static bool read_section_header(us_elf elf, size_t index, Elf64_Shdr *section)
{
    const Elf64_Ehdr *header = (const Elf64_Ehdr *)elf.bytes;
    if (elf.size < sizeof *header || memcmp(header->e_ident, ELFMAG, SELFMAG) != 0 ||
        header->e_ident[EI_CLASS] != ELFCLASS64 || index >= header->e_shnum ||
        !holds(elf, header->e_shoff, header->e_shnum * sizeof *section))
        return false;
    memcpy(section, elf.bytes + header->e_shoff + index * sizeof *section, sizeof *section);
    return true;
}

static us_elf_section section_at(us_elf elf, size_t index)
{
    Elf64_Shdr header;
    if (!read_section_header(elf, index, &header) || !holds(elf, header.sh_offset, header.sh_size))
        return (us_elf_section){0};
    return (us_elf_section){elf.bytes + header.sh_offset, header.sh_size, index, header.sh_link,
                            header.sh_addr};
}

const char *us_elf_string(us_elf_section strings, size_t offset)
{
    const char *const bytes = strings.bytes;
    return offset < strings.size && bytes[strings.size - 1] == '\0' ? bytes + offset : "";
}

us_elf_section us_elf_section_named(us_elf elf, const char *name)
{
    Elf64_Shdr header;
    for (size_t i = 0; read_section_header(elf, i, &header); i++) {
        const us_elf_section names = section_at(elf, ((const Elf64_Ehdr *)elf.bytes)->e_shstrndx);
        if (strcmp(us_elf_string(names, header.sh_name), name) == 0)
            return section_at(elf, i);
    }
    return (us_elf_section){0};
}

us_elf_symbols us_elf_symbols_of(us_elf elf)
{
    us_elf_section table = us_elf_section_named(elf, ".symtab");
    if (!table.bytes)
        table = us_elf_section_named(elf, ".dynsym");
    if ((uintptr_t)table.bytes % _Alignof(Elf64_Sym) != 0)
        return (us_elf_symbols){0};
    return (us_elf_symbols){table.bytes, table.size / sizeof(Elf64_Sym), section_at(elf, table.linked_index)};
}

bool us_elf_is_function(const Elf64_Sym *symbol)
{
    return ELF64_ST_TYPE(symbol->st_info) == STT_FUNC && symbol->st_shndx != SHN_UNDEF;
}

const Elf64_Sym *us_elf_function_at(const us_elf_symbols *symbols, uint64_t value)
{
    for (size_t i = 0; i < symbols->count; i++) {
        const Elf64_Sym *symbol = &symbols->entries[i];
        if (us_elf_is_function(symbol) && value - symbol->st_value < symbol->st_size)
            return symbol;
    }
    return NULL;
}

const Elf64_Sym *us_elf_function_named(const us_elf_symbols *symbols, const char *name)
{
    for (size_t i = 0; i < symbols->count; i++) {
        const Elf64_Sym *symbol = &symbols->entries[i];
        if (us_elf_is_function(symbol) && strcmp(us_elf_string(symbols->names, symbol->st_name), name) == 0)
            return symbol;
    }
    return NULL;
}
