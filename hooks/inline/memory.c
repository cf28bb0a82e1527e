#include "hooks/inline/memory.h"

#include "hooks/processor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* A pool is a half of code and a half of slots; each half is whole pages of any size in use. */
enum { POOL_HALF = 64 * 1024, POOL_SIZE = 2 * POOL_HALF, CODE_ALIGNMENT = 32, CACHE_LINE = 64 };

typedef struct pool {
    uintptr_t start;
    size_t code_used, slots_used;
    struct pool *earlier;
} pool;

static pool *last_pool;
static uintptr_t page_size;

static bool read_mapping(FILE *maps, us_mapping *mapping)
{
    char *line = NULL, *cursor = NULL;
    size_t capacity = 0;
    const bool found = maps && getline(&line, &capacity, maps) > 0;
    if (found) {
        mapping->start = strtoul(line, &cursor, 16);
        mapping->end = strtoul(cursor + 1, &cursor, 16);
        mapping->protection = (cursor[1] == 'r' ? PROT_READ : 0) | (cursor[2] == 'w' ? PROT_WRITE : 0) |
                              (cursor[3] == 'x' ? PROT_EXEC : 0);
        mapping->shared = cursor[4] == 's';
        mapping->is_vdso = strstr(cursor, " [vdso]\n") != NULL;
    }
    free(line);
    return found;
}

bool us_mapping_at(uintptr_t address, us_mapping *mapping)
{
    FILE *maps = fopen("/proc/self/maps", "re");
    bool found = false;
    while (!found && read_mapping(maps, mapping))
        found = address >= mapping->start && address < mapping->end;
    if (maps)
        fclose(maps);
    return found;
}

static uintptr_t distance_between(uintptr_t left, uintptr_t right)
{
    return left > right ? left - right : right - left;
}

static bool is_within(uintptr_t pool_start, uintptr_t address, uintptr_t reach)
{
    return distance_between(pool_start, address) < reach - POOL_SIZE;
}

/* The nearest end of a gap. Gaps below come first, since above a program its heap wants to grow. */
static uintptr_t find_gap(uintptr_t address, uintptr_t reach)
{
    FILE *maps = fopen("/proc/self/maps", "re");
    uintptr_t below = 0, above = 0, gap_start = POOL_SIZE;
    for (us_mapping mapping; !above && read_mapping(maps, &mapping); gap_start = mapping.end) {
        if (mapping.start < gap_start + POOL_SIZE)
            continue;
        if (mapping.start <= address)
            below = mapping.start - POOL_SIZE;
        else
            above = gap_start;
    }
    if (maps)
        fclose(maps);
    return below && is_within(below, address, reach)   ? below
           : above && is_within(above, address, reach) ? above
                                                       : 0;
}

static pool *add_pool(uintptr_t address, uintptr_t reach)
{
    for (int attempt = 0; attempt < 4; attempt++) { /* another thread may take the gap first */
        const uintptr_t gap = find_gap(address, reach);
        void *memory =
            gap ? mmap((void *)gap, POOL_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                : MAP_FAILED;
        if (memory == MAP_FAILED)
            return NULL;
        if (is_within((uintptr_t)memory, address, reach) &&
            mprotect(memory, POOL_HALF, PROT_READ | PROT_EXEC) == 0) {
            pool *fresh = us_engine_keep(sizeof *fresh);
            *fresh = (pool){.start = (uintptr_t)memory, .earlier = last_pool};
            return last_pool = fresh;
        }
        munmap(memory, POOL_SIZE);
    }
    return NULL;
}

bool us_memory_near(uintptr_t address, uintptr_t reach, size_t size, uintptr_t *code, us_function **slot)
{
    page_size = (uintptr_t)getpagesize();
    size = (size + CODE_ALIGNMENT - 1) / CODE_ALIGNMENT * CODE_ALIGNMENT;
    pool *near = last_pool;
    while (near && (!is_within(near->start, address, reach) || near->code_used + size > POOL_HALF))
        near = near->earlier;
    if (!near)
        near = add_pool(address, reach);
    if (!near)
        return false;
    *code = near->start + near->code_used;
    *slot = (us_function *)(near->start + POOL_HALF) + near->slots_used++;
    near->code_used += size;
    return true;
}

static bool protect(uintptr_t address, size_t size, int protection)
{
    const uintptr_t first_page = address & ~(page_size - 1);
    return us_system_call(SYS_mprotect, (long)first_page, (long)(address + size - first_page), protection) ==
           0;
}

bool us_memory_unlock(uintptr_t address, size_t size, int protection)
{
    return (protection & PROT_WRITE) || protect(address, size, protection | PROT_WRITE);
}

void us_memory_lock(uintptr_t address, size_t size, int protection)
{
    if (!(protection & PROT_WRITE))
        protect(address, size, protection);
}

typedef uint64_t unaligned_word __attribute__((aligned(1), may_alias));

void us_memory_write_code(uintptr_t address, const uint8_t *bytes, size_t size)
{
    const uintptr_t line_end = (address | (CACHE_LINE - 1)) + 1;
    if (size <= sizeof(uint64_t) && address + size <= line_end) {
        const uintptr_t aligned = address & ~(sizeof(uint64_t) - 1);
        const uintptr_t window =
            address + size <= aligned + sizeof(uint64_t) ? aligned : address + size - sizeof(uint64_t);
        uint64_t word = *(volatile unaligned_word *)window;
        for (size_t i = 0; i < size; i++)
            ((volatile uint8_t *)&word)[address - window + i] = bytes[i];
        *(volatile unaligned_word *)window = word;
    } else {
        for (size_t i = 0; i < size; i++)
            ((volatile uint8_t *)address)[i] = bytes[i];
    }
    __builtin___clear_cache((char *)address, (char *)(address + size));
}
