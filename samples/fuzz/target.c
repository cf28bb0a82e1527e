/* Link this with the C files of an app, a plugin or both, and libFuzzer sends them intents. */
#include <understudy/fuzz.h>
#include <understudy/strings.h>

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerInitialize(const int *count, char ***words);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, uint32_t seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

#pragma weak us_app_init
__attribute__((weak)) int us_plugin_init(us_plugin *plugin);

static us_fuzz_target *target;

/* The code under test runs in other processes, so a search for leaks in this one would only cost time. */
int skip_leak_checks(void) __asm__("__lsan_is_turned_off");
int skip_leak_checks(void)
{
    return 1;
}

int LLVMFuzzerInitialize(const int *count, char ***words)
{
    (void)count;
    us_exception *error = NULL;
    target = us_fuzz_target_new((const char *const *)*words, us_app_init, us_plugin_init, &error);
    if (target)
        return 0;
    fprintf(stderr, "%s: %s\n", **words, us_exception_message(error));
    us_exception_free(error);
    exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *fault = us_fuzz_target_run(target, data, size);
    if (!fault)
        return 0;
    fputs(fault, stderr);
    us_free(fault);
    abort();
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, uint32_t seed)
{
    return us_fuzz_target_mutate(target, data, size, capacity, seed, LLVMFuzzerMutate);
}
