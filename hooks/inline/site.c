#include "hooks/inline/site.h"

#include "hooks/inline/memory.h"
#include "hooks/inline/plan.h"
#include "hooks/inline/threads.h"
#include "hooks/library.h"
#include "hooks/loader/module.h"

#include <dlfcn.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { RELAY_ROOM = 16 };

/* The compiled module, the library's segment or the bare mapping that holds a function. */
typedef struct region {
    us_surroundings surroundings;
    us_library library;
    us_elf file;
    us_elf_symbols symbols;
    uintptr_t symbol_base;
    uint8_t *unpatched_copy;
} region;

static us_site *last_site;

static uintptr_t function_before(const us_surroundings *surroundings, uintptr_t address)
{
    const region *code = (const region *)surroundings;
    uintptr_t nearest = us_library_function_before(&code->library, address);
    for (size_t i = 0; i < code->symbols.count; i++) {
        const uintptr_t start = code->symbol_base + code->symbols.entries[i].st_value;
        if (start <= address && start > nearest && us_elf_is_function(&code->symbols.entries[i]))
            nearest = start;
    }
    return nearest;
}

/* A branch that an earlier patch has moved away still leads where it did. */
static void hide_patches(region *code)
{
    us_span *span = &code->surroundings.span;
    for (const us_site *site = last_site; site; site = site->earlier) {
        if (!site->patched || site->function < span->start || site->function + site->moved_size > span->end)
            continue;
        if (!code->unpatched_copy) {
            code->unpatched_copy = us_engine_allocated(malloc(span->end - span->start));
            span->bytes = memcpy(code->unpatched_copy, span->bytes, span->end - span->start);
        }
        memcpy(code->unpatched_copy + (site->function - span->start), site->moved_bytes, site->moved_size);
    }
}

static int make_plan(us_plan *plan, uintptr_t function, const us_mapping *mapping)
{
    region code = {.surroundings.function_before = function_before};
    uintptr_t start = mapping->start, end = mapping->end;
    const us_module *module = us_module_at(function);
    if (module) {
        code.symbols = module->symbols;
        code.symbol_base = start = (uintptr_t)module->code;
        end = start + module->code_size;
    } else if (us_library_at(function, &code.library)) {
        code.file = us_elf_map(code.library.path);
        code.symbols = us_elf_symbols_of(code.file);
        code.symbol_base = code.library.base;
        start = code.library.segment_start;
        end = code.library.segment_end;
    }
    code.surroundings.span = (us_span){(const uint8_t *)start, start, end};
    hide_patches(&code);
    const int status = us_plan_make(plan, &US_NATIVE, &code.surroundings, function);
    free(code.unpatched_copy);
    us_elf_unmap(code.file);
    return status;
}

static int check_code(const us_code *code)
{
    if (code->failure == US_EOUT_OF_REACH)
        return us_engine_fail(code->failure, "an operand is out of the trampoline's reach");
    return code->failure ? us_engine_fail(code->failure, "one of its first instructions cannot be moved") : 0;
}

static int refuse_write(void)
{
    return us_engine_fail(US_ESYSTEM, "the system does not let code be written");
}

static int install_code(const us_code *code)
{
    if (code->failure)
        return check_code(code);
    if (!us_memory_unlock(code->address, code->size, PROT_READ | PROT_EXEC))
        return refuse_write();
    us_memory_write_code(code->address, code->bytes, code->size);
    us_memory_lock(code->address, code->size, PROT_READ | PROT_EXEC);
    return 0;
}

static int build_patch(us_site *site, const us_plan *plan)
{
    const bool needs_relay = plan->patch_size == US_NATIVE.jump_size;
    us_code patch = {.address = site->patch_start}, relay = {.address = site->relay};
    if (needs_relay)
        US_NATIVE.write_jump(&patch, site->relay);
    US_NATIVE.write_relay(needs_relay ? &relay : &patch, &plan->moved[0], (uintptr_t)site->point.slot);
    site->patch_size = patch.size;
    site->relay_size = relay.size;
    memcpy(site->patch, patch.bytes, patch.size);
    return needs_relay && !patch.failure ? install_code(&relay) : check_code(&patch);
}

static int build(us_site *site, us_plan *plan)
{
    us_code code = {.address = plan->start};
    us_plan_write_trampoline(plan, &US_NATIVE, &code);
    if (code.failure)
        return check_code(&code);
    site->trampoline_size = code.size;
    if (!us_memory_near(plan->start, US_NATIVE.reach, RELAY_ROOM + code.size, &site->relay,
                        &site->point.slot))
        return us_engine_fail(US_EOUT_OF_REACH, "no free memory lies within reach of a jump");
    site->trampoline = site->relay + RELAY_ROOM;
    *site->point.slot = (us_function)site->trampoline;

    const int status = build_patch(site, plan);

    code = (us_code){.address = site->trampoline};
    us_plan_write_trampoline(plan, &US_NATIVE, &code);
    for (size_t i = 0; i < plan->count; i++)
        site->moves[i] = (us_move){(uint16_t)(plan->moved[i].address - plan->start), plan->copy_offsets[i]};
    return status != 0 ? status : install_code(&code);
}

/* A thread that is past the patch's start, among the moved instructions, goes on in their copy. */
static uintptr_t moved_address(uintptr_t address, const void *data)
{
    const us_site *site = data;
    for (size_t i = 0; i < site->move_count; i++)
        if (address > site->patch_start && address == site->function + site->moves[i].from)
            return site->trampoline + site->moves[i].to;
    return address;
}

static int set_patched(us_site *site, bool patched)
{
    if (site->patched == patched)
        return 0;
    const size_t size = site->patch_size;
    if (!us_memory_unlock(site->patch_start, size, site->protection))
        return refuse_write();
    const bool stopped = us_threads_stop();
    if (stopped) {
        const uint8_t *original = site->moved_bytes + (site->patch_start - site->function);
        us_memory_write_code(site->patch_start, patched ? site->patch : original, size);
        site->patched = patched;
        us_threads_resume(patched ? moved_address : NULL, site);
    }
    us_memory_lock(site->patch_start, size, site->protection);
    return stopped ? 0
                   : us_engine_fail(US_EBUSY,
                                    "another thread runs with its signals blocked, and cannot be stopped");
}

static int explain_refusal(int status, const char *name)
{
    return status == 0 ? 0 : us_engine_fail(status, "%s cannot be hooked: %s", name, us_hook_error());
}

int us_site_patch(us_site *site)
{
    return explain_refusal(set_patched(site, true), site->point.name);
}

/* If this fails, the patch stays and only passes calls on. */
static void unpatch(us_point *point)
{
    set_patched((us_site *)point, false);
}

static int check_mapping(uintptr_t function, us_mapping *mapping)
{
    if (!us_mapping_at(function, mapping) || (~mapping->protection & (PROT_READ | PROT_EXEC)))
        return us_engine_fail(US_ENOT_PATCHABLE, "it is not in executable memory");
    if (mapping->is_vdso)
        return us_engine_fail(US_ENOT_PATCHABLE, "it is in the vDSO, which belongs to the kernel");
    return mapping->shared ? us_engine_fail(US_ENOT_PATCHABLE, "its memory is shared with other processes")
                           : 0;
}

static int create(uintptr_t function, const char *name, us_site **created)
{
    us_mapping mapping;
    us_plan plan;
    int status = check_mapping(function, &mapping);
    if (status == 0)
        status = make_plan(&plan, function, &mapping);
    if (status != 0)
        return status;
    for (const us_site *other = last_site; other; other = other->earlier)
        if (other->patched && other->function < plan.moved_end &&
            function < other->function + other->moved_size)
            return us_engine_fail(US_ENOT_PATCHABLE, "it overlaps the hook on %s", other->point.name);

    us_site *site = us_engine_keep(sizeof *site + plan.count * sizeof *site->moves);
    *site = (us_site){.point = {.name = us_engine_keep_text(name), .emptied = unpatch},
                      .function = function,
                      .patch_start = plan.patch_start,
                      .moved_size = plan.moved_end - function,
                      .protection = mapping.protection,
                      .earlier = last_site,
                      .move_count = plan.count};
    site->moved_bytes = memcpy(us_engine_keep(site->moved_size), (const void *)function, site->moved_size);
    status = build(site, &plan);
    if (status == 0) {
        US_PUBLISH(last_site, site);
        *created = site;
    }
    return status;
}

/* In a program that is not position-independent, the address of a library's function is that of a stub. */
static uintptr_t behind_stub(us_function target)
{
    Dl_info info;
    const Elf64_Sym *symbol = NULL;
    if (dladdr1((const void *)target, &info, (void **)&symbol, RTLD_DL_SYMENT) && symbol &&
        symbol->st_shndx == SHN_UNDEF)
        return (uintptr_t)dlsym(RTLD_NEXT, info.dli_sname);
    return (uintptr_t)target;
}

/* Other code may have come to lie where a site was, once its library or module has gone. */
static bool is_current(const us_site *site)
{
    us_mapping mapping;
    return site->patched ||
           (check_mapping(site->function, &mapping) == 0 && mapping.protection == site->protection &&
            memcmp((const void *)site->function, site->moved_bytes, site->moved_size) == 0);
}

int us_site_prepare(us_function target, us_site **site)
{
    const uintptr_t function = behind_stub(target);
    for (*site = last_site; *site; *site = (*site)->earlier)
        if ((*site)->function == function && is_current(*site))
            return 0;
    char name[128];
    if (!us_function_name_at(function, name, sizeof name))
        snprintf(name, sizeof name, "the function at 0x%" PRIxPTR, function);
    return explain_refusal(create(function, name, site), name);
}

uintptr_t us_site_original_address(uintptr_t address)
{
    for (const us_site *site = US_CURRENT(last_site); site; site = site->earlier) {
        if (address - site->trampoline >= site->trampoline_size)
            continue;
        size_t index = site->move_count - 1;
        while (index > 0 && site->trampoline + site->moves[index].to > address)
            index--;
        return site->function + site->moves[index].from;
    }
    return address;
}
