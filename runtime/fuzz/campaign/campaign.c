#include "fuzz/campaign/campaign.h"

#include "base/file.h"
#include "fuzz/campaign/workers.h"
#include "fuzz/launch/deliverer.h"
#include "fuzz/launch/plugin_comparison.h"
#include "os/process/level.h"

#include <inttypes.h>

static volatile sig_atomic_t interrupted;

typedef struct state {
    const us_campaign *campaign;
    us_results *results;
    double deadline;
    us_explorer explorer;
    us_watched_device watched;
    us_plugin_comparison *comparison; /* with plugins */
    us_deliverer *deliverer;          /* with --launch */
    us_worker *worker;                /* set in a job, whose results are its own copy */
    us_finding_sink sink;
} state;

void us_campaign_interrupt(int signal)
{
    (void)signal;
    interrupted = true;
    us_device_interrupt();
}

static uint64_t hash_packages(uint64_t hash, const us_packages *packages)
{
    US_EACH(package, *packages) {
        hash = us_hash_text(hash, (*package)->name);
        US_EACH(path, (*package)->sources) {
            char *code = us_file_read_text(*path, NULL);
            hash = us_hash_text(hash, code);
            us_free(code);
        }
        US_EACH(component, (*package)->components) {
            hash = us_hash_text(us_hash_text(hash, component->name), component->permission);
            hash += component->exported + 2 * component->enabled;
            US_EACH(filter, component->filters) {
                char *text = us_filter_to_string(*filter);
                hash = us_hash_text(hash, text);
                us_free(text);
            }
        }
    }
    return us_mix(hash);
}

void us_campaign_introduce(const us_campaign *campaign, us_results *results)
{
    const us_subject *main = campaign->subjects.items[0];
    /* Paths are left out, as they differ between machines. */
    uint64_t hash = hash_packages(hash_packages(campaign->launch, &main->installed), &main->guests);
    US_EACH(plugin, campaign->plugins)
        hash = us_hash_text(hash, strrchr(*plugin, '/') ? strrchr(*plugin, '/') + 1 : *plugin);
    US_EACH(subject, campaign->subjects) {
        hash = us_mix(hash + (uint64_t)(*subject)->profile->api);
        US_PUSH(results->levels, (*subject)->profile->api);
    }
    results->fingerprint = us_format("%016" PRIx64, hash);
    US_EACH(package, main->installed)
        US_PUSH(results->packages, us_strdup((*package)->name));
    results->filter_count = main->targets.count;
    US_PUSH(results->shares, (us_share){campaign->seed, campaign->shard, campaign->shards, 0});
}

static void take_finding(us_finding *finding, void *data)
{
    const state *s = data;
    const us_finding *kept = us_findings_add(&s->results->findings, finding);
    if (kept && s->worker)
        us_worker_send_finding(s->worker, kept);
    else if (kept && s->campaign->on_finding)
        s->campaign->on_finding(kept, s->campaign->data);
}

static void take_runs(uint64_t more, void *data)
{
    const state *s = data;
    s->results->shares.items[0].runs += more;
    if (s->campaign->on_progress)
        s->campaign->on_progress(s->campaign->data);
}

static bool is_over(void *data)
{
    const state *s = data;
    return !us_watched_device_works(&s->watched) ||
           (s->campaign->seconds && us_monotonic_seconds() > s->deadline);
}

/* Shards take the bursts in turn, and so do the jobs of a shard. */
static bool work(us_worker *worker, size_t index, void *data, us_exception **error)
{
    state *s = data;
    const us_campaign *campaign = s->campaign;
    s->worker = worker;
    sigaction(SIGTERM, &(struct sigaction){.sa_handler = us_campaign_interrupt}, NULL);
    us_burst burst = {campaign->seed, campaign->shard - 1 + campaign->shards * index, 0};
    for (; burst.number * US_BURST_RUNS < campaign->runs && !is_over(s);
         burst.number += campaign->shards * campaign->jobs) {
        const uint64_t left = campaign->runs - burst.number * US_BURST_RUNS;
        burst.runs = left < US_BURST_RUNS ? left : US_BURST_RUNS;
        us_explorer_burst(&s->explorer, &burst, &s->sink);
        if (s->deliverer)
            us_deliverer_burst(s->deliverer, &burst, &s->sink);
        if (us_watched_device_works(&s->watched))
            us_worker_count_runs(worker, burst.runs);
    }
    return us_watched_device_shut_down(&s->watched, error);
}

/* What needs the device and is the same for every job is done once, before they are forked. */
static bool prepare_device(state *s, us_exception **error)
{
    const us_campaign *campaign = s->campaign;
    s->watched = (us_watched_device){.subject = campaign->subjects.items[0],
                                     .plugins = &campaign->plugins,
                                     .anr_timeout = campaign->anr_timeout,
                                     .stop = &interrupted};
    if (campaign->plugins.count) {
        s->comparison = us_plugin_comparison_new(&s->watched, &s->explorer);
        us_plugin_comparison_survey(s->comparison, &s->sink, is_over, s);
    }
    if (campaign->launch) {
        s->deliverer = us_deliverer_new(&s->watched);
        us_deliverer_survey(s->deliverer, &s->sink, is_over, s);
        US_EACH(refusal, s->deliverer->refusals)
            campaign->on_warning(*refusal, campaign->data);
    }
    return us_watched_device_shut_down(&s->watched, error);
}

bool us_campaign_run(const us_campaign *campaign, us_results *results, us_exception **error)
{
    state s = {
        .campaign = campaign, .results = results, .deadline = us_monotonic_seconds() + campaign->seconds};
    s.sink = (us_finding_sink){take_finding, &s, &results->findings};
    us_process_set_profile(campaign->subjects.items[0]->profile);
    us_explorer_init(&s.explorer, campaign->subjects.items, campaign->subjects.count, &s.sink, &interrupted);
    /* A device runs one thread at a time, and the turn passes twice as fast within one processor. */
    const bool pinned = campaign->launch || campaign->plugins.count;
    const us_workers workers = {campaign->jobs, work, take_finding, take_runs, &s, &interrupted, pinned};
    bool ran = prepare_device(&s, error);
    if (ran && !interrupted && (s.explorer.targets.count || (s.deliverer && s.deliverer->entrances.count)))
        ran = us_workers_run(&workers, error);
    results->finished = ran && !interrupted;
    us_findings_sort(&results->findings);
    us_deliverer_free(s.deliverer);
    us_plugin_comparison_free(s.comparison);
    us_explorer_release(&s.explorer);
    return ran;
}
