/* Loading object code with libtcc, and shared libraries with dlopen. */
#include "hooks/loader/module.h"

#include "hooks/loader/trial.h"

#include <dlfcn.h>
#include <errno.h>
#include <gnu/lib-names.h>
#include <libtcc.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static us_module *last_module;

const us_module *us_modules(void)
{
    return US_CURRENT(last_module);
}

const us_module *us_module_at(uintptr_t address)
{
    const us_module *module = us_modules();
    while (module && address - (uintptr_t)module->code >= module->code_size)
        module = module->earlier;
    return module;
}

static us_module *module_new(const char *name)
{
    us_module *module = us_engine_allocated(calloc(1, sizeof *module));
    module->name = us_engine_allocated(strdup(name));
    return module;
}

static us_module *finish(us_module *module, bool loaded, char **error)
{
    if (!loaded) {
        us_module_free(module);
        return us_engine_export_error(error);
    }
    us_engine_lock();
    module->earlier = last_module;
    US_PUBLISH(last_module, module);
    us_engine_unlock();
    return module;
}

static void keep_first_error(void *failed, const char *message)
{
    const char *cause = strstr(message, "error: ");
    if (!*(bool *)failed)
        us_engine_fail(US_EINVALID, "%s", cause ? cause + strlen("error: ") : message);
    *(bool *)failed = true;
}

static bool add_object(TCCState *state, us_elf image)
{
    const int file = memfd_create("module", MFD_CLOEXEC);
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    const bool written = file >= 0 && write(file, image.bytes, image.size) == (ssize_t)image.size;
    if (!written)
        us_engine_fail(US_ESYSTEM, "cannot store the object code: %s", strerror(errno));
    const bool added = written && tcc_add_file(state, path) == 0;
    if (file >= 0)
        close(file);
    return added;
}

/* The host may have had no use for libm. */
static void *find_in_host(const char *name)
{
    void *address = dlsym(RTLD_DEFAULT, name);
    if (!address && name[0] != '_' && dlopen(LIBM_SO, RTLD_NOW | RTLD_GLOBAL))
        address = dlsym(RTLD_DEFAULT, name);
    return address;
}

/* libtcc is slow to read the system's libraries, and needs them only for what the host lacks, such as alloca.
 */
static void bind_to_host(TCCState *state, const us_elf_symbols *symbols)
{
    bool has_all = true;
    for (size_t i = 1; i < symbols->count; i++) {
        if (symbols->entries[i].st_shndx != SHN_UNDEF)
            continue;
        const char *name = us_elf_string(symbols->names, symbols->entries[i].st_name);
        void *address = find_in_host(name);
        if (address)
            tcc_add_symbol(state, name, address);
        has_all &= address != NULL;
    }
    if (has_all)
        tcc_set_options(state, "-nostdlib");
}

static bool relocate(us_module *module, TCCState *state)
{
#ifdef TCC_RELOCATE_AUTO
    /* Left to itself, this version makes pages of the malloc heap executable for good. */
    const int size = tcc_relocate(state, NULL);
    if (size <= 0)
        return false;
    void *memory = mmap(NULL, (size_t)size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return false;
    module->memory = memory;
    module->memory_size = (size_t)size;
    return tcc_relocate(state, memory) == 0;
#else
    module->state = state;
    return tcc_relocate(state) == 0;
#endif
}

static bool link_image(us_module *module)
{
    const us_elf_symbols *symbols = &module->symbols;
    const Elf64_Sym *anchor = us_elf_function_named(symbols, US_MODULE_ANCHOR);
    if (!anchor) {
        us_engine_fail(US_EINVALID, "this is not the image of a module");
        return false;
    }
    us_engine_fail(US_ESYSTEM, "the code and its variables do not fit in memory");

    bool failed = false;
    TCCState *state = us_engine_allocated(tcc_new());
    tcc_set_error_func(state, &failed, keep_first_error);
    tcc_set_options(state, "-xb"); /* the file's name has no ending to tell its type by */
    tcc_set_output_type(state, TCC_OUTPUT_MEMORY);
    bind_to_host(state, symbols);
    const bool linked = add_object(state, module->image) && relocate(module, state) && !failed;
    if (linked) {
        module->addresses = us_engine_allocated(calloc(symbols->count, sizeof *module->addresses));
        for (size_t i = 0; i < symbols->count; i++) {
            const Elf64_Sym *symbol = &symbols->entries[i];
            if (symbol->st_shndx != SHN_UNDEF && ELF64_ST_BIND(symbol->st_info) != STB_LOCAL)
                module->addresses[i] = tcc_get_symbol(state, us_elf_string(symbols->names, symbol->st_name));
        }
        module->code = (uint8_t *)module->addresses[anchor - symbols->entries] - anchor->st_value;
        module->code_size = us_elf_section_named(module->image, ".text").size;
        us_module_register_frames(module);
    }
    if (!module->state)
        tcc_delete(state);
    return linked;
}

us_module *us_module_load(const char *name, const void *image, size_t size, char **error)
{
    us_module *module = module_new(name);
    module->image = (us_elf){memcpy(us_engine_allocated(malloc(size + 1)), image, size), size};
    module->symbols = us_elf_symbols_of(module->image);
    us_engine_lock(); /* a fork while libtcc holds its own lock would hang the child's next use of it */
    const bool linked = link_image(module);
    us_engine_unlock();
    return finish(module, linked, error);
}

/* Constructors and destructors run here, and so does the loader on a file that may be cut short. */
static bool open_on_trial(us_trial *trial, void *path)
{
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library)
        snprintf(trial->error, sizeof trial->error, "%s", dlerror());
    return library && dlclose(library) == 0;
}

us_module *us_module_open(const char *name, const char *library_path, char **error)
{
    us_module *module = module_new(name);
    char *path = us_engine_format("%s%s", strchr(library_path, '/') ? "" : "./", library_path);
    struct link_map *map = NULL;
    if (us_trial_run("the loader", library_path, open_on_trial, path)) {
        module->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
        if (module->library && dlinfo(module->library, RTLD_DI_LINKMAP, &map) == 0)
            module->library_base = map->l_addr;
        else
            us_engine_fail(US_EINVALID, "%s", dlerror());
    }
    free(path);
    return finish(module, map != NULL, error);
}

const void *us_module_image(const us_module *module, size_t *size)
{
    *size = module->image.size;
    return module->image.bytes;
}

const char *us_module_name(const us_module *module)
{
    return module->name;
}

void *us_module_variable(const us_module *module, const char *name)
{
    if (module->library) {
        /* dlsym also searches the libraries that this one needs. */
        void *address = dlsym(module->library, name);
        Dl_info found;
        return address && dladdr(address, &found) && (uintptr_t)found.dli_fbase == module->library_base
                   ? address
                   : NULL;
    }
    for (size_t i = 0; i < module->symbols.count; i++)
        if (module->addresses[i] &&
            strcmp(us_elf_string(module->symbols.names, module->symbols.entries[i].st_name), name) == 0)
            return module->addresses[i];
    return NULL;
}

us_function us_module_function(const us_module *module, const char *name)
{
    if (!module->library && !us_elf_function_named(&module->symbols, name))
        return NULL;
    return (us_function)us_module_variable(module, name);
}

void us_module_free(us_module *module)
{
    if (!module)
        return;
    us_engine_lock();
    us_module **link = &last_module;
    while (*link && *link != module)
        link = &(*link)->earlier;
    if (*link)
        US_PUBLISH(*link, module->earlier);
    us_module_unregister_frames(module);
    if (module->state)
        tcc_delete(module->state);
    us_engine_unlock();
    if (module->library)
        dlclose(module->library);
    if (module->memory)
        munmap(module->memory, module->memory_size);
    free((void *)module->image.bytes);
    free(module->addresses);
    free(module->name);
    free(module);
}
