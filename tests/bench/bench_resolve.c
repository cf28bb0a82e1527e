/* Resolution on the device world: speed, the gain over a scan, and growth with ten times the packages. */
#include "../unit/vectors.h"
#include "base/file.h"
#include "measure.h"
#include "os/process/level.h"

#include <malloc.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { API = 33, ROUNDS = 9, COPIES = 10 };

/* A query as plain strings: building its intent and parsing its URI are part of what is timed. */
typedef struct question {
    const char *action, *data, *type;
    us_names categories;
    int32_t flags;
    size_t expected;
} question;

typedef US_VECTOR(question) questions;

static void require(bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "bench_resolve: %s\n", what);
    exit(EXIT_FAILURE);
}

/* The questions lie together here, as in a file, and not strewn over the JSON's heap. */
static us_arena strings;

static const char *string_at(const json_t *object, const char *key)
{
    return us_arena_strdup(&strings, json_string_value(json_object_get(object, key)));
}

static questions questions_of(const json_t *queries)
{
    questions all = {0};
    size_t i, j;
    const json_t *query, *category;
    json_array_foreach(queries, i, query) {
        const json_t *intent = json_object_get(query, "intent");
        question asked = {.action = string_at(intent, "action"),
                          .data = string_at(intent, "data"),
                          .type = string_at(intent, "type"),
                          .flags =
                              json_is_true(json_object_get(query, "defaultOnly")) ? US_QUERY_DEFAULT_ONLY : 0,
                          .expected = json_array_size(json_object_get(query, "matches"))};
        json_array_foreach(json_object_get(intent, "categories"), j, category)
            US_PUSH(asked.categories, us_arena_strdup(&strings, json_string_value(category)));
        US_PUSH(all, asked);
    }
    return all;
}

static size_t ask(us_world *world, const question *asked, bool scan, us_matches *matches)
{
    us_intent *intent = us_intent_new(asked->action);
    us_intent_set_data_and_type(intent, asked->data, asked->type);
    US_EACH(category, asked->categories)
        us_intent_add_category(intent, *category);
    us_world_query(&(us_query){.world = world,
                               .intent = intent,
                               .flags = asked->flags,
                               .caller_uid = US_UID_SHELL,
                               .before_links = true,
                               .scan = scan},
                   matches);
    us_intent_free(intent);
    return matches->count;
}

static double seconds_per_query(us_world *world, const questions *all, bool scan, size_t passes)
{
    us_matches matches = {0};
    const double start = cpu_seconds();
    for (size_t pass = 0; pass < passes; pass++) {
        US_EACH(asked, *all)
            require(ask(world, asked, scan, &matches) == asked->expected, "an answer is not Android's");
    }
    const double seconds = cpu_seconds() - start;
    US_VECTOR_FREE(matches);
    return seconds / (double)(passes * all->count);
}

static void rename_string(json_t *string, size_t copy)
{
    char *renamed = us_format("%s.copy%zu", json_string_value(string), copy);
    json_string_set(string, renamed);
    us_free(renamed);
}

/* Only the narrowest key changes, so the copies still crowd the lists of https, VIEW, DEFAULT and each type.
 */
static void rename_filter(const json_t *filter, size_t copy)
{
    const json_t *hosts = json_object_get(filter, "ssps") ? NULL : json_object_get(filter, "authorities");
    const json_t *schemes = json_object_get(filter, "schemes");
    size_t i;
    json_t *key;
    json_array_foreach(!schemes ? json_object_get(filter, "actions") : hosts ? hosts : schemes, i, key)
        rename_string(json_is_object(key) ? json_object_get(key, "host") : key, copy);
}

static us_strings manifests_of(const json_t *packages, size_t copies)
{
    us_strings manifests = {0};
    for (size_t made = 0; made < copies * json_array_size(packages); made++) {
        const size_t copy = made % copies;
        json_t *package = json_deep_copy(json_array_get(packages, made / copies));
        size_t i, j;
        const json_t *activity, *filter;
        json_array_foreach(copy ? json_object_get(package, "activities") : NULL, i, activity) {
            json_array_foreach(json_object_get(activity, "filters"), j, filter)
                rename_filter(filter, copy);
        }
        if (copy)
            rename_string(json_object_get(package, "name"), copy);
        US_PUSH(manifests, manifest_of(package, API));
        json_decref(package);
    }
    return manifests;
}

static double heap_bytes(void)
{
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

typedef struct loaded {
    us_world *world;
    double seconds, bytes;
} loaded;

static loaded load(const us_strings *manifests)
{
    const double before = heap_bytes();
    const double start = cpu_seconds();
    us_world *world = us_world_new(us_process_profile());
    US_EACH(manifest, *manifests)
        install_manifest(world, *manifest, 0);
    const double seconds = cpu_seconds() - start;
    return (loaded){world, seconds, heap_bytes() - before};
}

static double peak_mib_of(pid_t process)
{
    char *path = us_format("/proc/%d/status", process);
    char *status = us_file_read_text(path, NULL);
    const char *peak = status ? strstr(status, "VmHWM:") : NULL;
    require(peak, "cannot read the peak memory");
    const double mib = strtod(peak + strlen("VmHWM:"), NULL) / 1024;
    us_free(status);
    us_free(path);
    return mib;
}

/* The real command, once it has loaded the world and answered a line. */
static double command_peak_mib(const us_strings *manifests)
{
    char folder[] = P_tmpdir "/understudy-bench-XXXXXX";
    require(getenv("UNDERSTUDY") && mkdtemp(folder), "needs $UNDERSTUDY and a scratch folder");
    const char *const first_words[] = {getenv("UNDERSTUDY"), "resolve", "--batch", "--api=33", "--install"};
    us_strings words = {0};
    for (size_t i = 0; i < US_COUNT(first_words); i++)
        US_PUSH(words, us_strdup(first_words[i]));
    US_EACH(manifest, *manifests) {
        US_PUSH(words, us_format("%s/%zu.xml", folder, words.count));
        FILE *file = fopen(US_LAST(words), "w");
        require(file && fputs(*manifest, file) >= 0 && fclose(file) == 0, "cannot write a manifest");
    }
    US_PUSH(words, NULL);
    int in[2], out[2];
    pid_t child = 0;
    posix_spawn_file_actions_t actions;
    require(pipe(in) == 0 && pipe(out) == 0, "cannot make pipes");
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, in[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, out[1], STDOUT_FILENO);
    posix_spawn_file_actions_addclose(&actions, in[1]);
    require(posix_spawn(&child, words.items[0], &actions, NULL, words.items, environ) == 0,
            "cannot start the command");
    close(out[1]);
    char answer[256];
    dprintf(in[1], "{\"args\":[\"https://a.test/\"]}\n");
    require(read(out[0], answer, sizeof answer) > 0, "the command gave no answer");
    const double mib = peak_mib_of(child);
    close(in[1]);
    waitpid(child, NULL, 0);
    for (size_t i = US_COUNT(first_words); words.items[i]; i++)
        unlink(words.items[i]);
    rmdir(folder);
    posix_spawn_file_actions_destroy(&actions);
    us_strings_free(&words);
    return mib;
}

static void measure_speed(us_world *world, const questions *all)
{
    double rates[ROUNDS], gains[ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++) {
        const double indexed = seconds_per_query(world, all, false, 40);
        rates[round] = 1 / indexed;
        gains[round] = seconds_per_query(world, all, true, 1) / indexed;
    }
    report("resolve_per_cpu_second", median(rates, ROUNDS));
    report("resolve_vs_scan", median(gains, ROUNDS));
}

static void measure_query_growth(us_world *small, us_world *large, const questions *all)
{
    questions unchanged = {0};
    us_matches matches = {0};
    US_EACH(asked, *all) {
        if (ask(large, asked, false, &matches) == asked->expected)
            US_PUSH(unchanged, *asked);
    }
    require(unchanged.count * 10 >= all->count * 9, "too few queries keep their results in the larger world");
    double ratios[ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++)
        ratios[round] =
            seconds_per_query(large, &unchanged, false, 20) / seconds_per_query(small, &unchanged, false, 20);
    report("resolve_10x_query_time", median(ratios, ROUNDS));
    US_VECTOR_FREE(matches);
    US_VECTOR_FREE(unchanged);
}

static void measure_load_growth(const us_strings *few, const us_strings *many)
{
    enum { LOADS = 5 };
    double times[LOADS], sizes[LOADS], milliseconds[LOADS];
    for (size_t round = 0; round < LOADS; round++) {
        const loaded small = load(few);
        const loaded large = load(many);
        milliseconds[round] = small.seconds * 1000;
        times[round] = large.seconds / small.seconds;
        sizes[round] = large.bytes / small.bytes;
        free_world(small.world);
        free_world(large.world);
        malloc_trim(0); /* so that both loads start on fresh pages */
    }
    report("resolve_load_cpu_ms", median(milliseconds, LOADS));
    report("resolve_10x_load_time", median(times, LOADS));
    report("resolve_10x_memory", median(sizes, LOADS));
}

int main(void)
{
    us_process_set_profile(us_profile_find(API));
    json_t *rows = read_vectors("intents/device-world.jsonl.gz");
    const json_t *device = json_array_get(rows, 0);
    questions all = questions_of(json_object_get(device, "queries"));
    us_strings few = manifests_of(json_object_get(device, "packages"), 1);
    us_strings many = manifests_of(json_object_get(device, "packages"), COPIES);

    us_world *small = load(&few).world;
    measure_speed(small, &all);
    us_world *large = load(&many).world;
    measure_query_growth(small, large, &all);
    free_world(small);
    free_world(large);
    malloc_trim(0);
    measure_load_growth(&few, &many);
    report("resolve_peak_mib", command_peak_mib(&few));

    US_EACH(asked, all)
        US_VECTOR_FREE(asked->categories);
    US_VECTOR_FREE(all);
    us_strings_free(&few);
    us_strings_free(&many);
    us_arena_free(&strings);
    json_decref(rows);
    return EXIT_SUCCESS;
}
