#include "fuzz/findings/results.h"

#include "content/json_fields.h"

uint64_t us_results_runs(const us_results *results)
{
    uint64_t runs = 0;
    US_EACH(share, results->shares)
        runs += share->runs;
    return runs;
}

size_t us_results_filters_reached(const us_results *results)
{
    size_t reached = 0;
    US_EACH(finding, results->findings.list)
        reached += (*finding)->kind == US_FINDING_REACHABLE && json_object_get((*finding)->details, "filter");
    return reached;
}

json_t *us_results_head_to_json(const us_results *results)
{
    json_t *head =
        json_pack("{si sI s{sI sI} sb ss}", "version", US_RESULTS_VERSION, "runs",
                  (json_int_t)us_results_runs(results), "filters", "total", (json_int_t)results->filter_count,
                  "reached", (json_int_t)us_results_filters_reached(results), "finished", results->finished,
                  "fingerprint", results->fingerprint);
    US_EACH(level, results->levels)
        us_json_append(head, "levels", json_integer(*level));
    us_json_set_strings(head, "packages", &results->packages);
    us_json_set_strings(head, "options", &results->options);
    US_EACH(share, results->shares) {
        us_json_append(head, "shares",
                       json_pack("{sI sI sI sI}", "seed", (json_int_t)share->seed, "shard",
                                 (json_int_t)share->shard, "of", (json_int_t)share->shards, "runs",
                                 (json_int_t)share->runs));
    }
    return head;
}

static uint64_t count_at(const json_t *object, const char *key)
{
    const json_int_t count = json_integer_value(json_object_get(object, key));
    return count < 0 ? 0 : (uint64_t)count;
}

bool us_results_head_from_json(us_results *results, const json_t *object, us_exception **error)
{
    const uint64_t version = count_at(object, "version");
    if (version > US_RESULTS_VERSION)
        return us_fail(error, US_ILLEGAL_ARGUMENT,
                       "a newer Understudy wrote it, in version %llu of the format",
                       (unsigned long long)version);
    results->fingerprint = us_json_to_string(json_object_get(object, "fingerprint"));
    results->filter_count = count_at(json_object_get(object, "filters"), "total");
    results->finished = json_is_true(json_object_get(object, "finished"));
    size_t i;
    const json_t *item;
    json_array_foreach(json_object_get(object, "levels"), i, item)
        US_PUSH(results->levels, (int32_t)json_integer_value(item));
    json_array_foreach(json_object_get(object, "shares"), i, item) {
        US_PUSH(results->shares, (us_share){count_at(item, "seed"), count_at(item, "shard"),
                                            count_at(item, "of"), count_at(item, "runs")});
    }
    if (!version || !results->fingerprint || !results->levels.count || !results->shares.count)
        return us_fail(error, US_ILLEGAL_ARGUMENT, "not the head of a campaign");
    return us_json_get_strings(object, "packages", &results->packages, error) &&
           us_json_get_strings(object, "options", &results->options, error);
}

static int compare_shares(const us_share *left, const us_share *right)
{
    const uint64_t pairs[][2] = {
        {left->seed, right->seed}, {left->shards, right->shards}, {left->shard, right->shard}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        if (pairs[i][0] != pairs[i][1])
            return pairs[i][0] < pairs[i][1] ? -1 : 1;
    }
    return 0;
}

/* A share that is merged twice counts once. */
static void add_share(us_results *results, const us_share *share)
{
    size_t at = 0;
    while (at < results->shares.count && compare_shares(&results->shares.items[at], share) < 0)
        at++;
    if (at == results->shares.count || compare_shares(&results->shares.items[at], share) != 0)
        US_INSERT(results->shares, at, *share);
    else if (results->shares.items[at].runs < share->runs)
        results->shares.items[at].runs = share->runs;
}

bool us_results_merge(us_results *results, us_results *other)
{
    if (!results->fingerprint) {
        *results = *other;
        *other = (us_results){0};
        return true;
    }
    if (!us_streq(results->fingerprint, other->fingerprint))
        return false;
    results->finished &= other->finished;
    US_EACH(share, other->shares)
        add_share(results, share);
    US_EACH(finding, other->findings.list)
        us_findings_add(&results->findings, *finding);
    other->findings.list.count = 0;
    return true;
}

void us_results_release(us_results *results)
{
    us_free(results->fingerprint);
    us_strings_free(&results->packages);
    us_strings_free(&results->options);
    US_VECTOR_FREE(results->levels);
    US_VECTOR_FREE(results->shares);
    us_findings_free(&results->findings);
    *results = (us_results){0};
}
