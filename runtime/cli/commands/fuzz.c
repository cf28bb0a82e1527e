#include "cli/packages.h"
#include "fuzz/campaign/campaign.h"
#include "fuzz/campaign/workers.h"
#include "fuzz/findings/folder.h"
#include "fuzz/findings/writers.h"
#include "os/process/level.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    DEFAULT_RUNS = 200000,
    DEFAULT_DEVICE_RUNS = 2048,
    MAX_JOBS = 256,
    MAX_SHARDS = 1000000,
    FEW_WARNINGS = 4
};
#define MAX_RUNS ((uint64_t)1 << 53) /* the most that any reader of JSON can count */

typedef struct session {
    us_cli_packages packages;
    US_VECTOR(const us_profile *) profiles;
    us_campaign campaign;
    us_names merged;
    const char *campaign_option; /* the first that makes no sense in a merge */
    const char *out;
    uint32_t fail_on, show;
    bool json, merge, has_runs;

    us_results results;
    us_finding_folder *folder;
    bool shows_progress;
    double started, last_shown, last_noted;
} session;

/* Calls `take` for each item of the option's comma-separated value. */
static void read_list(us_arguments *arguments, void (*take)(us_arguments *, const char *, void *), void *data)
{
    char *copy = us_strdup(arguments->value);
    for (char *rest = copy; rest;)
        take(arguments, strsep(&rest, ","), data);
    us_free(copy);
}

static void take_level(us_arguments *arguments, const char *level, void *data)
{
    session *s = data;
    const us_profile *profile = us_arguments_profile(arguments, level);
    US_EACH(listed, s->profiles) {
        if (*listed == profile)
            return;
    }
    US_PUSH(s->profiles, profile);
}

static void take_kind(us_arguments *arguments, const char *name, void *data)
{
    uint32_t *kinds = data;
    const us_finding_kind kind = us_finding_kind_named(name);
    if (kind < US_FINDING_KIND_COUNT || us_streq(name, "all")) {
        *kinds |= kind < US_FINDING_KIND_COUNT ? 1U << kind : ~0U;
    } else if (!us_streq(name, "none") || !us_arguments_at(arguments, "--fail-on")) {
        us_text known = {0};
        for (size_t i = 0; i < US_FINDING_KIND_COUNT; i++)
            us_text_printf(&known, "%s, ", us_finding_kinds[i].name);
        us_arguments_fail(arguments, "%s: '%s' is no kind of finding; choose from %sall", arguments->option,
                          name, known.bytes);
        us_text_free(&known);
    }
}

/* Shard 0 is shard N, so that counting may start at either. */
static void read_shard(us_arguments *arguments, us_campaign *campaign)
{
    static const char digits[] = "0123456789";
    const char *value = arguments->value, *slash = value + strspn(value, digits);
    const bool well_formed = slash > value && *slash == '/' && !slash[1 + strspn(slash + 1, digits)];
    campaign->shard = strtoull(value, NULL, 10);
    campaign->shards = well_formed ? strtoull(slash + 1, NULL, 10) : 0;
    if (!campaign->shards || campaign->shards > MAX_SHARDS || campaign->shard > campaign->shards)
        us_arguments_fail(arguments, "--shard needs I/N, such as 2/8, with I from 1 to N, not '%s'", value);
    if (!campaign->shard)
        campaign->shard = campaign->shards;
}

static void keep_for_replay(session *s, const char *option, const char *value)
{
    US_PUSH(s->results.options, us_strdup(option));
    US_PUSH(s->results.options, us_strdup(value));
}

static void read_campaign_option(session *s, us_arguments *arguments)
{
    us_campaign *campaign = &s->campaign;
    s->campaign_option = s->campaign_option ? s->campaign_option : arguments->option;
    if (us_cli_packages_option(&s->packages, arguments)) {
        keep_for_replay(s, arguments->option, arguments->value);
        while (us_arguments_at(arguments, "--install") && *arguments->words && **arguments->words != '-') {
            keep_for_replay(s, "--install", *arguments->words);
            us_cli_packages_add(&s->packages, *arguments->words++, false);
        }
    } else if (us_arguments_at(arguments, "--plugin")) {
        US_PUSH(campaign->plugins, arguments->value);
        keep_for_replay(s, arguments->option, arguments->value);
    } else if (us_arguments_at(arguments, "--api")) {
        read_list(arguments, take_level, s);
    } else if (us_arguments_at(arguments, "--seed")) {
        campaign->seed = us_arguments_count(arguments, 0, INT64_MAX);
    } else if (us_arguments_at(arguments, "--runs")) {
        campaign->runs = us_arguments_count(arguments, 0, MAX_RUNS);
        s->has_runs = true;
    } else if (us_arguments_at(arguments, "--time")) {
        campaign->seconds = us_arguments_seconds(arguments);
        if (!campaign->seconds)
            us_arguments_fail(arguments, "--time needs more than 0 seconds");
    } else if (us_arguments_at(arguments, "--jobs")) {
        campaign->jobs = us_arguments_count(arguments, 1, MAX_JOBS);
    } else if (us_arguments_at(arguments, "--shard")) {
        read_shard(arguments, campaign);
    } else if (us_arguments_at(arguments, "--anr-timeout")) {
        campaign->anr_timeout = us_arguments_seconds(arguments);
    } else {
        campaign->launch = true;
    }
}

static void check_options(session *s, us_arguments *arguments)
{
    bool installs = false;
    US_EACH(named, s->packages.named)
        installs |= !named->guest;
    if (s->merge && s->campaign_option)
        us_arguments_fail(arguments, "--merge runs nothing, so it takes no %s", s->campaign_option);
    else if (s->merge && !s->merged.count)
        us_arguments_fail(arguments, "--merge needs the output folders of one or more campaigns");
    else if (!s->merge && s->merged.count)
        us_arguments_fail(arguments, "unexpected '%s'; a package needs --install, an output folder --merge",
                          s->merged.items[0]);
    else if (!s->merge && !installs)
        us_arguments_fail(arguments, "nothing to fuzz; give --install PKG");
    else if (!s->campaign.plugins.count && s->packages.named.count && !s->merge) {
        US_EACH(named, s->packages.named) {
            if (named->guest)
                us_cli_warn("%s: only a plugin can run a guest, and none is given", named->path);
        }
    }
}

static bool read_options(session *s, us_arguments *arguments)
{
    bool has_fail_on = false;
    while (us_arguments_next(arguments)) {
        if (!arguments->option) {
            US_PUSH(s->merged, arguments->value);
        } else if (us_arguments_at(arguments, "--merge")) {
            s->merge = true;
        } else if (us_arguments_at(arguments, "--out")) {
            s->out = arguments->value;
        } else if (us_arguments_at(arguments, "--json")) {
            s->json = true;
        } else if (us_arguments_at(arguments, "--show")) {
            read_list(arguments, take_kind, &s->show);
        } else if (us_arguments_at(arguments, "--fail-on")) {
            read_list(arguments, take_kind, &s->fail_on);
            has_fail_on = true;
        } else {
            read_campaign_option(s, arguments);
        }
    }
    if (!has_fail_on)
        s->fail_on = 1U << US_FINDING_CRASH | 1U << US_FINDING_HANG;
    if (!s->profiles.count)
        US_PUSH(s->profiles, us_profile_find(US_DEFAULT_API));
    if (!s->has_runs) {
        const bool on_device = s->campaign.launch || s->campaign.plugins.count;
        s->campaign.runs = s->campaign.seconds ? MAX_RUNS : on_device ? DEFAULT_DEVICE_RUNS : DEFAULT_RUNS;
    }
    if (!arguments->failed)
        check_options(s, arguments);
    return !arguments->failed;
}

/* Whether a loader's warning is about something that decides what an intent reaches. */
static bool bears_on_findings(const char *warning)
{
    static const char *const marks[] = {"android:scheme",  "android:host",     "android:port",
                                        "android:path",    "android:ssp",      "android:mimeType",
                                        "android:enabled", "android:exported", "android:permission",
                                        "<action>",        "<category>",       "${",
                                        " is ignored"};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (strstr(warning, marks[i]))
            return true;
    }
    return false;
}

/* Many source manifests bring dozens of warnings about themes and the like, which would bury the report. */
static void print_warnings(const us_strings *warnings)
{
    size_t left_out = 0;
    US_EACH(warning, *warnings) {
        if (warnings->count <= FEW_WARNINGS || bears_on_findings(*warning))
            us_cli_warn("%s", *warning);
        else
            left_out++;
    }
    if (left_out)
        us_cli_warn(
            "%zu warnings that do not concern filters are left out; `understudy manifest PKG` has them",
            left_out);
}

static bool load_subjects(session *s)
{
    s->packages.holds_warnings = true;
    s->packages.without_classes = !s->campaign.launch && !s->campaign.plugins.count;
    s->packages.without_themes = s->packages.without_classes;
    US_EACH(profile, s->profiles) {
        us_cli_packages *packages = &s->packages;
        packages->skips_too_new = profile != s->profiles.items;
        us_process_set_profile(*profile);
        if (!us_cli_packages_load(packages, *profile))
            return false;
        us_exception *error = NULL;
        us_subject *subject = us_subject_new(*profile, packages->installed, packages->guests, &error);
        packages->installed = packages->guests = (us_packages){0};
        if (!subject) {
            us_cli_refuse(error);
            return false;
        }
        US_PUSH(s->campaign.subjects, subject);
    }
    print_warnings(&s->packages.warned);
    bool has_code = s->campaign.plugins.count;
    US_EACH(package, s->campaign.subjects.items[0]->installed)
        has_code |= (*package)->sources.count > 0;
    if (s->campaign.launch && !has_code)
        us_cli_warn(
            "no package has C files, and bytecode does not run, so --launch can find only missing classes");
    return true;
}

static void show_progress(void *data)
{
    session *s = data;
    const double now = us_monotonic_seconds();
    if (s->folder && now - s->last_noted > 2) {
        s->last_noted = now;
        if (!us_finding_folder_note_runs(s->folder))
            us_campaign_interrupt(0);
    }
    if (!s->shows_progress || now - s->last_shown < 0.2)
        return;
    s->last_shown = now;
    const us_findings *findings = &s->results.findings;
    const uint64_t runs = us_results_runs(&s->results);
    fprintf(stderr, "\r%.0f s  %" PRIu64 " runs  %.0f/s  filters %zu/%zu  findings %zu  faults %zu\033[K",
            now - s->started, runs, (double)runs / (now - s->started),
            us_results_filters_reached(&s->results), s->results.filter_count, findings->list.count,
            us_findings_count(findings, US_FINDING_CRASH) + us_findings_count(findings, US_FINDING_HANG));
}

static void warn(const char *text, void *data)
{
    const session *s = data;
    if (s->shows_progress)
        fputs("\r\033[K", stderr);
    us_cli_warn("%s", text);
}

static void keep_finding(const us_finding *finding, void *data)
{
    session *s = data;
    if (s->folder && !us_finding_folder_add(s->folder, finding))
        us_campaign_interrupt(0);
    show_progress(s);
}

static bool run_campaign(session *s, us_exception **error)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        /* Under nohup a hang-up stays ignored. */
        if (signals[i] != SIGHUP || signal(SIGHUP, SIG_IGN) != SIG_IGN)
            sigaction(signals[i],
                      &(struct sigaction){.sa_handler = us_campaign_interrupt, .sa_flags = SA_RESTART}, NULL);
    }
    s->campaign.on_finding = keep_finding;
    s->campaign.on_progress = show_progress;
    s->campaign.on_warning = warn;
    s->campaign.data = s;
    s->shows_progress = isatty(STDERR_FILENO);
    s->started = s->last_shown = s->last_noted = us_monotonic_seconds();
    const bool ran = us_campaign_run(&s->campaign, &s->results, error);
    if (s->shows_progress)
        fputs("\r\033[K", stderr);
    return ran;
}

static bool merge_folders(session *s, us_exception **error)
{
    US_EACH(path, s->merged) {
        us_results other = {0};
        const bool merged =
            us_finding_folder_read(*path, &other, error) && us_results_merge(&s->results, &other);
        us_results_release(&other);
        if (!merged)
            return us_fail(error, US_ILLEGAL_ARGUMENT,
                           "%s: its packages, levels, plugins or --launch are not those of %s", *path,
                           s->merged.items[0]);
    }
    us_findings_sort(&s->results.findings);
    return true;
}

static int report(const session *s)
{
    us_text text = {0};
    if (s->json)
        us_results_write_json(&s->results, &text);
    else
        us_results_write_text(&s->results, s->show, us_cli_colour(STDOUT_FILENO), &text);
    fwrite(text.bytes, 1, text.length, stdout);
    us_text_free(&text);
    US_EACH(finding, s->results.findings.list) {
        if (s->fail_on & 1U << (*finding)->kind)
            return US_EXIT_NO;
    }
    return US_EXIT_OK;
}

static int fuzz(session *s)
{
    us_exception *error = NULL;
    if (!s->merge && !load_subjects(s))
        return US_EXIT_USAGE;
    if (!s->merge)
        us_campaign_introduce(&s->campaign, &s->results);
    else if (!merge_folders(s, &error))
        return us_cli_refuse(error);
    s->folder = s->out ? us_finding_folder_open(s->out, &s->results, &error) : NULL;
    if (error)
        return us_cli_refuse(error);
    const bool ran = s->merge || run_campaign(s, &error);
    if (s->folder)
        us_finding_folder_close(s->folder, &error);
    /* A device that does not boot is bad input. After a later failure the findings are still worth having. */
    const int status = ran || us_results_runs(&s->results) ? report(s) : US_EXIT_USAGE;
    return error ? us_cli_refuse(error) : status;
}

static int fuzz_main(us_arguments *arguments)
{
    session s = {.campaign = {.anr_timeout = 1, .shard = 1, .shards = 1, .jobs = 1}};
    const int status = read_options(&s, arguments) ? fuzz(&s) : US_EXIT_USAGE;
    us_results_release(&s.results);
    US_EACH(subject, s.campaign.subjects)
        us_subject_free(*subject);
    US_VECTOR_FREE(s.campaign.subjects);
    US_VECTOR_FREE(s.campaign.plugins);
    US_VECTOR_FREE(s.profiles);
    US_VECTOR_FREE(s.merged);
    us_cli_packages_free(&s.packages);
    return status;
}

static const us_option options[] = {
    {US_OPTION_INSTALL},
    {US_OPTION_PACKAGE_NAME},
    {US_OPTION_PLACEHOLDER},
    {US_OPTION_TARGET_SDK},
    {"--api", "N[,N...]", "the API level, and others to compare it with: " US_API_CHOICES},
    {"--plugin", "P[@GLOB]", "load a plugin, and compare its resolution with the system's; repeats"},
    {US_OPTION_GUEST},
    {"--launch", NULL, "deliver intents with mutated extras, to find crashes and hangs"},
    {"--anr-timeout", "SECONDS", "real time after which a delivery counts as a hang (default 1)"},
    {"--seed", "N", "the same seed and runs give the same findings (default 0)"},
    {"--runs", "N", "how many intents to try (default 200000; 2048 with --launch or --plugin)"},
    {"--time", "SECONDS", "stop after this long"},
    {"--jobs", "N", "how many processes to use (default 1)"},
    {"--shard", "I/N", "do the I-th of N shares of the runs"},
    {"--out", "DIR", "keep the findings there: scripts, JSON, SARIF and a page"},
    {"--merge", NULL, "run nothing, but merge the output folders that are named"},
    {"--show", "KIND,...", "list every finding of these kinds, or of all"},
    {"--fail-on", "KIND,...", "exit 1 on a finding of these kinds, or none (default crash,hang)"},
    {US_OPTION_JSON},
    {0},
};

const us_command us_fuzz_command = {
    .name = "fuzz",
    .usage = "--install PKG... [options] | --merge DIR... [options]",
    .summary = "find every way in, dead filter, collision, divergence and crash, each with a witness",
    .example = "understudy fuzz --install app.apk --install rival.apk --api 35,25 --out findings",
    .options = options,
    .run = fuzz_main,
};
