/* Whole `understudy fuzz` commands: loading, construction and the boot are part of every figure. */
#include "../unit/vectors.h"
#include "base/file.h"
#include "measure.h"

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { API = 33, ROUNDS = 3, RUNS = 6000000, DELIVERIES = 5000 };

typedef struct cost {
    double wall, cpu, peak_kib;
} cost;

static void require(bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "bench_fuzz: %s\n", what);
    exit(EXIT_FAILURE);
}

static cost wait_for(pid_t child, double start)
{
    int status = 0;
    struct rusage used;
    require(child > 0 && wait4(child, &status, 0, &used) == child && status == 0, "a command failed");
    const double cpu = (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
                       (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec) / 1e6;
    return (cost){wall_seconds() - start, cpu, (double)used.ru_maxrss};
}

static void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    require(file && fputs(text, file) >= 0 && fclose(file) == 0, "cannot write a file");
}

/* In a child, as a command's peak memory starts from that of the process that forks it. */
static void write_world(const char *folder)
{
    const pid_t child = fork();
    if (child) {
        wait_for(child, 0);
        return;
    }
    const json_t *device = json_array_get(read_vectors("intents/device-world.jsonl.gz"), 0), *package;
    size_t i;
    json_array_foreach(json_object_get(device, "packages"), i, package)
        write_file(us_format("%s/%03zu.xml", folder, i), manifest_of(package, API));
    _exit(EXIT_SUCCESS);
}

static cost fuzz(const char *option, char *const *packages, int runs, int jobs)
{
    const double start = wall_seconds();
    const pid_t child = fork();
    if (child)
        return wait_for(child, start);
    const char *const first[] = {
        getenv("UNDERSTUDY"),         "fuzz",     option, us_format("--runs=%d", runs),
        us_format("--jobs=%d", jobs), "--install"};
    us_names words = {0};
    for (size_t i = 0; i < US_COUNT(first); i++)
        US_PUSH(words, first[i]);
    for (; *packages; packages++)
        US_PUSH(words, *packages);
    US_PUSH(words, NULL);
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
    execv(words.items[0], (char *const *)words.items);
    _exit(EXIT_FAILURE);
}

static void measure_resolution(char *const *manifests)
{
    double rates[ROUNDS], gains[ROUNDS], growths[ROUNDS], setups[ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++) {
        const cost one = fuzz("--api=33", manifests, RUNS, 1);
        rates[round] = RUNS / one.cpu;
        gains[round] = one.wall / fuzz("--api=33", manifests, RUNS, 2).wall;
        growths[round] = one.peak_kib / fuzz("--api=33", manifests, RUNS / 100, 1).peak_kib;
        setups[round] = fuzz("--api=33", manifests, 0, 1).cpu * 1000;
    }
    report("fuzz_per_cpu_second", median(rates, ROUNDS));
    report("fuzz_two_jobs_speedup", median(gains, ROUNDS));
    report("fuzz_100x_runs_memory", median(growths, ROUNDS));
    report("fuzz_construction_cpu_ms", median(setups, ROUNDS));
}

static const char sound_activity[] =
    "#include <understudy/plugin.h>\n"
    "static const us_activity_methods methods;\n"
    "static void create(us_activity *self, const us_bundle *state)\n"
    "{\n"
    "    US_SUPER(&methods, activity, onCreate, self, state);\n"
    "    us_log(\"Bench\", \"%d\", us_intent_get_int(us_activity_intent(self), \"count\", 0));\n"
    "}\n"
    "static const us_activity_methods methods = {.onCreate = create};\n"
    "int us_app_init(us_app *app) { US_DEFINE_CLASS(app, \"*\", activity, &methods); return 0; }\n";

/* The sample's manifest, with code that has no fault. */
static void measure_launches(char *folder)
{
    char *manifest = us_format("%s/AndroidManifest.xml", folder), *code = us_format("%s/app.c", folder);
    char *sample = us_file_read_text("samples/faulty/AndroidManifest.xml", NULL);
    require(sample, "cannot read the sample");
    write_file(manifest, sample);
    write_file(code, sound_activity);
    double rates[ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++)
        rates[round] = DELIVERIES / fuzz("--launch", (char *[]){folder, NULL}, DELIVERIES, 1).wall;
    report("launches_per_second", median(rates, ROUNDS));
    unlink(manifest);
    unlink(code);
    us_free(manifest);
    us_free(code);
    us_free(sample);
}

int main(void)
{
    char folder[] = P_tmpdir "/understudy-bench-XXXXXX";
    require(getenv("UNDERSTUDY") && mkdtemp(folder), "needs $UNDERSTUDY and a scratch folder");
    write_world(folder);
    char *pattern = us_format("%s/*.xml", folder);
    glob_t manifests;
    require(glob(pattern, 0, NULL, &manifests) == 0, "the world has no packages");
    measure_resolution(manifests.gl_pathv);
    for (size_t i = 0; i < manifests.gl_pathc; i++)
        unlink(manifests.gl_pathv[i]);
    measure_launches(folder);
    rmdir(folder);
    globfree(&manifests);
    us_free(pattern);
    return EXIT_SUCCESS;
}
