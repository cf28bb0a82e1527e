/* A cold start against a bare fork; many rounds of start and back; many processes at once. */
#include "measure.h"

#include "base/text.h"
#include "device/device.h"
#include "package/load.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { COLD_STARTS = 301, WARM_UP_ROUNDS = 5000, ROUNDS = 10000, PROCESSES = 200 };

static struct {
    us_device *device;
    double resumed_at;
    US_VECTOR(int32_t) living;
} run;

static void require(bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "bench_launch: %s\n", what);
    exit(1);
}

static void on_event(const us_event *event, void *data)
{
    (void)data;
    if (event->kind == US_EVENT_LIFECYCLE && us_streq(event->name, "onResume"))
        run.resumed_at = wall_seconds();
    else if (event->kind == US_EVENT_PROCESS && us_streq(event->name, "start"))
        US_PUSH(run.living, event->pid);
    else if (event->kind == US_EVENT_PROCESS && us_streq(event->name, "exit"))
        US_REMOVE(run.living, event->pid);
}

static void command(const char *line)
{
    require(us_device_run_line(run.device, line), line);
}

static us_package *new_app(void)
{
    us_text manifest = {0};
    us_text_add(&manifest,
                "<manifest xmlns:android='http://schemas.android.com/apk/res/android' "
                "package='com.example.bench'><application>"
                "<activity android:name='.A' android:exported='true'/><activity android:name='.B'/>");
    for (int i = 0; i < PROCESSES; i++)
        us_text_printf(&manifest,
                       "<activity android:name='.P%d' android:exported='true' android:process=':p%d'/>", i,
                       i);
    us_text_add(&manifest, "</application></manifest>");
    us_package *app = us_package_parse(manifest.bytes, "bench.xml", us_profile_find(US_DEFAULT_API), NULL);
    us_text_free(&manifest);
    return app;
}

static double time_fork(void)
{
    const double start = wall_seconds();
    const pid_t pid = fork();
    if (pid == 0)
        _exit(0);
    waitpid(pid, NULL, 0);
    return wall_seconds() - start;
}

/* The pause lets the killed process finish dying, which is no part of either side. */
static void measure_cold_start(void)
{
    static double starts[COLD_STARTS], forks[COLD_STARTS];
    for (size_t i = 0; i < COLD_STARTS; i++) {
        const double start = wall_seconds();
        command("am start -n com.example.bench/.A");
        require(run.resumed_at > start, "the activity did not resume");
        starts[i] = run.resumed_at - start;
        command("am force-stop com.example.bench");
        usleep(3000);
        forks[i] = time_fork();
    }
    report("cold_start_us", median(starts, COLD_STARTS) * 1e6);
    report("fork_us", median(forks, COLD_STARTS) * 1e6);
    report("cold_start_vs_fork", median(starts, COLD_STARTS) / median(forks, COLD_STARTS));
}

typedef struct footprint {
    double kilobytes, descriptors;
} footprint;

static void add_footprint(int32_t pid, footprint *total)
{
    char path[64], line[256];
    snprintf(path, sizeof path, "/proc/%d/status", pid);
    FILE *status = fopen(path, "r");
    while (status && fgets(line, sizeof line, status)) {
        if (us_starts_with(line, "RssAnon:"))
            total->kilobytes += strtod(line + strlen("RssAnon:"), NULL);
    }
    snprintf(path, sizeof path, "/proc/%d/fd", pid);
    DIR *folder = opendir(path);
    require(status && folder, "cannot read /proc");
    while (readdir(folder))
        total->descriptors++;
    closedir(folder);
    fclose(status);
}

static footprint device_footprint(void)
{
    footprint total = {0};
    add_footprint(getpid(), &total);
    US_EACH(pid, run.living)
        add_footprint(*pid, &total);
    return total;
}

static void start_and_go_back(int rounds)
{
    for (int i = 0; i < rounds; i++) {
        command("activity start -n com.example.bench/.B");
        command("input keyevent BACK");
    }
}

/* The first rounds fill the log's ring buffer. */
static void measure_rounds(void)
{
    command("am start -n com.example.bench/.A");
    start_and_go_back(WARM_UP_ROUNDS);
    const footprint before = device_footprint();
    const double start = wall_seconds();
    start_and_go_back(ROUNDS);
    report("start_and_back_us", (wall_seconds() - start) / ROUNDS * 1e6);
    const footprint after = device_footprint();
    report("rounds_memory_growth_kib", after.kilobytes - before.kilobytes);
    report("rounds_descriptor_growth", after.descriptors - before.descriptors);
    command("am force-stop com.example.bench");
}

static void measure_processes(void)
{
    const size_t before = run.living.count;
    for (int i = 0; i < PROCESSES; i++) {
        char *line = us_format("am start -n com.example.bench/.P%d", i);
        command(line);
        us_free(line);
    }
    device_footprint(); /* it fails if one of them is gone */
    report("live_app_processes", (double)(run.living.count - before));
}

int main(void)
{
    us_package *app = new_app();
    run.device = us_device_boot(&(us_device_options){.profile = us_profile_find(US_DEFAULT_API),
                                                     .installed = &app,
                                                     .installed_count = 1,
                                                     .events = US_EVENT_BIT(US_EVENT_LIFECYCLE),
                                                     .on_event = on_event},
                                NULL);
    require(run.device != NULL, "the device did not boot");
    measure_cold_start();
    measure_rounds();
    measure_processes();
    us_device_shut_down(run.device);
    us_package_free(app);
    US_VECTOR_FREE(run.living);
    return 0;
}
