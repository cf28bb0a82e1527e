#include "fuzz/launch/coverage.h"

#include <sys/mman.h>

#define UNCOUNTED __attribute__((no_sanitize("address", "undefined"))) NO_COVERAGE
#ifdef __clang__
#define NO_COVERAGE __attribute__((no_sanitize("coverage")))
#else
#define NO_COVERAGE
#endif

/* The linker gives these names to the ends of the section in which clang keeps a counter for each edge. */
extern uint8_t first_counter[] __asm__("__start___sancov_cntrs") __attribute__((weak, visibility("hidden")));
extern uint8_t past_counters[] __asm__("__stop___sancov_cntrs") __attribute__((weak, visibility("hidden")));

static uint8_t *shared;

static size_t counter_count(void)
{
    return (uintptr_t)past_counters - (uintptr_t)first_counter;
}

/* A NULL `to` drops the counts. */
UNCOUNTED static void move_counts(uint8_t *from, uint8_t *to, size_t count)
{
    typedef uint64_t __attribute__((aligned(1), may_alias)) eight_counters;
    for (size_t i = 0; i < count; i++) {
        while (i + sizeof(eight_counters) < count && !*(const eight_counters *)(from + i))
            i += sizeof(eight_counters);
        if (to)
            to[i] = from[i] > UINT8_MAX - to[i] ? UINT8_MAX : to[i] + from[i];
        from[i] = 0;
    }
}

bool us_coverage_share(void)
{
    if (shared || !counter_count())
        return true;
    void *memory = mmap(NULL, counter_count(), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    shared = memory == MAP_FAILED ? NULL : memory;
    return shared;
}

static void send_counts(us_call *call, void *data)
{
    (void)call;
    (void)data;
    move_counts(first_counter, shared, counter_count());
}

int us_coverage_start_sending(us_plugin *plugin)
{
    if (!shared)
        return 0;
    move_counts(first_counter, NULL, counter_count());
    return us_intercept(plugin, "Handler.dispatchMessage", NULL, send_counts, NULL);
}

void us_coverage_collect(void)
{
    if (shared)
        move_counts(shared, first_counter, counter_count());
}
