/* What a call through each kind of hook costs, and how long a bundled plugin takes to compile and load. */
#include "measure.h"

#include <ffi.h>
#include <stdio.h>
#include <stdlib.h>
#include <understudy/hook_host.h>

enum { ROUNDS = 101 };

typedef long (*operation)(long a, long b, long c, long d);

#define ON_ITS_OWN __attribute__((noinline, aligned(64)))

/* Twins, as a patch would show through every pointer to one. Each is longer than a patch, like most
 * functions. */
ON_ITS_OWN static long plain(long a, long b, long c, long d)
{
    return a + b + c + d;
}

ON_ITS_OWN static long patched(long a, long b, long c, long d)
{
    return a + b + c - d;
}

static operation plain_slot = plain, typed_slot = plain, intercepted_slot = plain, patched_slot = patched;
static operation next_typed, next_patched;

ON_ITS_OWN static long typed_hook(long a, long b, long c, long d)
{
    return next_typed(a, b, c, d);
}

ON_ITS_OWN static long inline_hook(long a, long b, long c, long d)
{
    return next_patched(a, b, c, d);
}

static void do_nothing(us_call *call, void *data)
{
    (void)call;
    (void)data;
}

static void forward(ffi_cif *cif, void *result, void **arguments, void *data)
{
    ffi_call(cif, (us_function)data, result, arguments);
}

static operation bare_closure(void)
{
    static ffi_type *types[] = {&ffi_type_slong, &ffi_type_slong, &ffi_type_slong, &ffi_type_slong};
    static ffi_cif cif;
    void *code = NULL;
    ffi_prep_cif(&cif, FFI_DEFAULT_ABI, US_COUNT(types), &ffi_type_slong, types);
    ffi_closure *closure = ffi_closure_alloc(sizeof *closure, &code);
    ffi_prep_closure_loc(closure, &cif, forward, (void *)plain, code);
    return (operation)code;
}

ON_ITS_OWN static double time_calls(const volatile operation *slot, long count)
{
    const double start = cpu_seconds();
    for (long i = 0; i < count; i++)
        (*slot)(i, 1, 2, 3);
    return cpu_seconds() - start;
}

static double ratio(const operation *hooked, const operation *base, long count)
{
    double ratios[ROUNDS];
    for (size_t i = 0; i < ROUNDS; i++)
        ratios[i] = time_calls(hooked, count) / time_calls(base, count);
    return median(ratios, ROUNDS);
}

__attribute__((unused)) static double compile_milliseconds(const char *path)
{
    static char text[1 << 16];
    FILE *file = fopen(path, "r");
    if (!file || fread(text, 1, sizeof text - 1, file) == 0)
        abort();
    fclose(file);
    const char *const folders[] = {"hooks/include", "runtime/include", NULL};
    double times[21];
    for (size_t i = 0; i < US_COUNT(times); i++) {
        const double start = wall_seconds();
        us_module *module = us_module_compile("bench", &path, (const char *const[]){text}, 1, folders, NULL);
        times[i] = (wall_seconds() - start) * 1e3;
        if (!module)
            abort();
        us_module_free(module);
    }
    return median(times, US_COUNT(times));
}

int main(void)
{
    static const char parameters[] = "(long a, long b, long c, long d)";
    us_point_register("Bench.typed", "long", parameters, (us_function *)&typed_slot);
    us_point_register("Bench.intercepted", "long", parameters, (us_function *)&intercepted_slot);
    us_plugin *plugin = us_plugin_new("bench", NULL);
    if (US_HOOK(plugin, typed_slot, typed_hook, next_typed) != 0 ||
        US_HOOK_FUNCTION(plugin, patched, inline_hook, next_patched) != 0 ||
        us_intercept(plugin, "Bench.intercepted", do_nothing, do_nothing, NULL) != 0) {
        fprintf(stderr, "%s\n", us_hook_error());
        return EXIT_FAILURE;
    }
    const operation closure_slot = bare_closure();
    report("table_hook_vs_call", ratio(&typed_slot, &plain_slot, 500000));
    report("inline_hook_vs_call", ratio(&patched_slot, &plain_slot, 500000));
    report("intercept_vs_ffi", ratio(&intercepted_slot, &closure_slot, 20000));
    return EXIT_SUCCESS;
}
