/*
 * Puts a pass-through hook on every function that libc exports, and runs a workload before and after.
 * Fails unless 99% are accepted and the workload's output is unchanged.
 */
#include "hooks/library.h"
#include "workload.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FUNCTIONS = 4096, STUB_SIZE = 32 };

/* Stub i marks passages[i] as called and jumps to its `next`, whatever the function's prototype. */
typedef struct passage {
    us_function next;
    uint64_t called;
} passage;

passage passages[MOST_FUNCTIONS];
extern const char stubs[];

__asm__(".pushsection .text; .p2align 5; stubs: .set offset, 0; .rept 4096\n"
#if defined(__x86_64__)
        "movb $1, passages + offset + 8(%rip); jmp *passages + offset(%rip)\n"
#else
        "adrp x16, passages + offset; add x16, x16, :lo12:passages + offset; str x16, [x16, 8]; ldr x16, "
        "[x16]; br x16\n"
#endif
        ".p2align 5; .set offset, offset + 16; .endr; .popsection");

static void *addresses[MOST_FUNCTIONS];
static size_t address_count;

static bool is_new(void *address)
{
    for (size_t i = 0; i < address_count; i++)
        if (addresses[i] == address)
            return false;
    return address_count < MOST_FUNCTIONS;
}

/* Returns how many of the distinct functions were accepted. Those that resolve into the vDSO are not libc's.
 */
static size_t hook_everything(us_plugin *plugin)
{
    void *handle = dlopen(LIBC_SO, RTLD_NOW);
    us_library libc;
    us_library_at((uintptr_t)dlsym(handle, "fopen"), &libc);
    const us_elf file = us_elf_map(libc.path);
    const us_elf_section table = us_elf_section_named(file, ".dynsym"),
                         names = us_elf_section_named(file, ".dynstr");
    size_t accepted = 0;
    for (const Elf64_Sym *symbol = table.bytes;
         symbol < (const Elf64_Sym *)table.bytes + table.size / sizeof *symbol; symbol++) {
        const char *name = us_elf_string(names, symbol->st_name);
        const bool is_indirect = ELF64_ST_TYPE(symbol->st_info) == STT_GNU_IFUNC;
        void *address = is_indirect ? dlsym(handle, name) : (void *)(libc.base + symbol->st_value);
        if ((!is_indirect && !us_elf_is_function(symbol)) || (uintptr_t)address < libc.segment_start ||
            (uintptr_t)address >= libc.segment_end || !is_new(address))
            continue;
        const size_t index = address_count++;
        addresses[index] = address;
        if (us_hook_function(plugin, (us_function)address, (us_function)(stubs + index * STUB_SIZE),
                             &passages[index].next) == 0)
            accepted++;
        else
            printf("refused %s: %s\n", name, strstr(us_hook_error(), ": ") + 2);
    }
    return accepted;
}

int main(void)
{
    char *const expected = run_workload();
    us_plugin *plugin = us_plugin_new("survey", NULL);
    const size_t accepted = hook_everything(plugin);
    for (size_t i = 0; i < address_count; i++)
        passages[i].called = 0;
    char *const hooked = run_workload();
    size_t called = 0;
    for (size_t i = 0; i < address_count; i++)
        called += passages[i].called != 0;
    us_plugin_unload(plugin);

    const bool unchanged = strcmp(hooked, expected) == 0 && strcmp(run_workload(), expected) == 0;
    printf("libc: %zu of %zu functions hooked (%.1f%%); the workload called %zu of them, and its %zu bytes "
           "of output %s\n",
           accepted, address_count, 100. * (double)accepted / (double)address_count, called, strlen(expected),
           unchanged ? "are unchanged" : "DIFFER");
    return unchanged && called > 100 && accepted * 100 >= address_count * 99 ? EXIT_SUCCESS : EXIT_FAILURE;
}
