/* What a call through each kind of hook costs, and how long a bundled plugin takes to compile and load. */
#include "measure.h"

#include "device/plugins/modules.h"
#include "package/folder.h"

#include <ffi.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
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

/* These are too long to move whole, so the trampoline has to jump back. */
#define LONGER_BODY(sign) ((((a * b + c) ^ d) * (a - c) + (b | d)) * (c + d) sign(a >> 3) * (b ^ c))

ON_ITS_OWN static long plain_longer(long a, long b, long c, long d)
{
    return LONGER_BODY(+);
}

ON_ITS_OWN static long patched_longer(long a, long b, long c, long d)
{
    return LONGER_BODY(-);
}

static operation plain_longer_slot = plain_longer, patched_longer_slot = patched_longer;
static operation plain_slot = plain, typed_slot = plain, intercepted_slot = plain, patched_slot = patched;
static operation next_typed, next_patched, next_longer;

ON_ITS_OWN static long typed_hook(long a, long b, long c, long d)
{
    return next_typed(a, b, c, d);
}

ON_ITS_OWN static long inline_hook(long a, long b, long c, long d)
{
    return next_patched(a, b, c, d);
}

ON_ITS_OWN static long longer_hook(long a, long b, long c, long d)
{
    return next_longer(a, b, c, d);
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

static double cpu_seconds_with_children(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return cpu_seconds() + (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

/* From the file to its entry point, as `run` does it. */
static double load_milliseconds(const char *path)
{
    double times[21];
    for (size_t i = 0; i < US_COUNT(times); i++) {
        us_exception *error = NULL;
        const double start = cpu_seconds_with_children();
        if (!us_modules_build_plugin("bench", path, &error)) {
            fprintf(stderr, "%s\n", us_exception_message(error));
            exit(EXIT_FAILURE);
        }
        times[i] = (cpu_seconds_with_children() - start) * 1e3;
        us_modules_release();
    }
    return median(times, US_COUNT(times));
}

static void report_bundled_plugins(void)
{
    us_strings paths = {0};
    us_folder_list("plugins", "*.c", &paths, NULL);
    double slowest = 0;
    US_EACH(path, paths)
        slowest = fmax(slowest, load_milliseconds(*path));
    report("slowest_plugin_load_cpu_ms", slowest);
    us_strings_free(&paths);
}

int main(void)
{
    static const char parameters[] = "(long a, long b, long c, long d)";
    report_bundled_plugins(); /* first, as `run` does it before any inline hook has loaded Capstone */
    us_point_register("Bench.typed", "long", parameters, (us_function *)&typed_slot);
    us_point_register("Bench.intercepted", "long", parameters, (us_function *)&intercepted_slot);
    us_plugin *plugin = us_plugin_new("bench", NULL);
    if (US_HOOK(plugin, typed_slot, typed_hook, next_typed) != 0 ||
        US_HOOK_FUNCTION(plugin, patched, inline_hook, next_patched) != 0 ||
        US_HOOK_FUNCTION(plugin, patched_longer, longer_hook, next_longer) != 0 ||
        us_intercept(plugin, "Bench.intercepted", do_nothing, do_nothing, NULL) != 0) {
        fprintf(stderr, "%s\n", us_hook_error());
        return EXIT_FAILURE;
    }
    const operation closure_slot = bare_closure();
    report("table_hook_vs_call", ratio(&typed_slot, &plain_slot, 500000));
    report("inline_hook_vs_call", ratio(&patched_slot, &plain_slot, 500000));
    report("inline_hook_vs_call_jumping_back", ratio(&patched_longer_slot, &plain_longer_slot, 500000));
    report("intercept_vs_ffi", ratio(&intercepted_slot, &closure_slot, 20000));
    return EXIT_SUCCESS;
}
