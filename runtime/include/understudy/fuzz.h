/* A libFuzzer target for an app or a plugin that is linked into it. samples/fuzz/target.c is the glue. */
#ifndef UNDERSTUDY_FUZZ_H
#define UNDERSTUDY_FUZZ_H

#include <understudy/class_loader.h>
#include <understudy/exception.h>
#include <understudy/hook.h>

typedef struct us_fuzz_target us_fuzz_target;

/*
 * Of `words`, which end with NULL, it reads --install=PKG, --guest=PKG, --source=FILE, --api=N and
 * --anr-timeout=SECONDS. `app_init` stands for the C files of the first package named, and `plugin_init` runs
 * in the processes of the installed ones; either may be NULL. A process has one target, until it ends. NULL
 * on failure.
 */
us_fuzz_target *us_fuzz_target_new(const char *const *words, int (*app_init)(us_app *app),
                                   int (*plugin_init)(us_plugin *plugin), us_exception **error);

/*
 * An input is a script for `understudy run` whose last line delivers an intent; any other does nothing.
 * Gives NULL, or after a crash or a hang a new string that reports it.
 */
char *us_fuzz_target_run(us_fuzz_target *target, const uint8_t *data, size_t size);

/* As LLVMFuzzerCustomMutator. `mutate_bytes` is LLVMFuzzerMutate, which it applies to single values. */
size_t us_fuzz_target_mutate(us_fuzz_target *target, uint8_t *data, size_t size, size_t capacity,
                             uint32_t seed,
                             size_t (*mutate_bytes)(uint8_t *data, size_t size, size_t capacity));

#endif
