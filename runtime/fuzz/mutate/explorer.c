#include "fuzz/mutate/explorer.h"

#include "fuzz/audit/filter_survey.h"
#include "fuzz/audit/level_comparison.h"

int32_t us_novelty_admit(us_novelty *novelty, uint64_t feature)
{
    for (size_t i = 0; i < novelty->count; i++) {
        if (novelty->features[i] == feature)
            return -1;
    }
    if (novelty->count == US_POOL_SIZE)
        return -1;
    novelty->features[novelty->count] = feature;
    return (int32_t)novelty->count++;
}

static void compare_levels(const us_explorer *explorer, const us_target *focus, const us_intent *intent,
                           uint64_t run, const us_finding_sink *sink)
{
    for (size_t i = 1; i < explorer->levels.count; i++)
        us_levels_compare(explorer->levels.items[i - 1], explorer->levels.items[i], focus, intent, run, sink);
}

void us_explorer_init(us_explorer *explorer, us_subject *const *subjects, size_t count,
                      const us_finding_sink *sink, const volatile sig_atomic_t *stop)
{
    *explorer = (us_explorer){.main = subjects[0]};
    us_survey_filters(explorer->main, sink);
    explorer->collisions = us_collisions_construct(explorer->main, sink, stop);
    for (size_t i = 0; i < count; i++) {
        size_t place = 0;
        while (place < i && explorer->levels.items[place]->profile->api < subjects[i]->profile->api)
            place++;
        US_INSERT(explorer->levels, place, subjects[i]);
        US_EACH(target, subjects[i]->targets) {
            US_PUSH(explorer->targets, target);
            if (!i && target->solvability == US_UNDECIDED)
                US_PUSH(explorer->unreached, target);
        }
    }
    US_EACH(target, explorer->targets) {
        for (size_t i = 0; i < (*target)->seeds.count && !*stop; i++)
            compare_levels(explorer, *target, (*target)->seeds.items[i], 0, sink);
    }
}

/* Every filter has its turn, and those that defeated the solver have a quarter of all turns. */
static const us_target *focus_of(const us_explorer *explorer, const us_burst *burst)
{
    const uint64_t start = us_mix(burst->seed) >> 32;
    if (!explorer->unreached.count)
        return explorer->targets.items[(start + burst->number) % explorer->targets.count];
    if (burst->number % 4 == 3)
        return explorer->unreached.items[burst->number / 4 % explorer->unreached.count];
    return explorer->targets.items[(start + burst->number - burst->number / 4) % explorer->targets.count];
}

/* Half the time the parts come from the same filter, so that its lists are crossed with each other. */
static const us_intent *pick_donor(const us_explorer *explorer, const us_target *focus, us_random *random)
{
    const us_target *donor = us_random_below(random, 2) ? focus : US_PICK_ITEM(random, explorer->targets);
    return US_PICK_ITEM(random, donor->seeds);
}

static bool is_of_main(const us_explorer *explorer, const us_target *target)
{
    const us_installed *owner = us_world_find(explorer->main->world, target->component->package->name);
    return owner && owner->package == target->component->package;
}

/* The feature is the step of matching that the focus reached, and the components that answered. */
static int32_t judge(us_explorer *explorer, const us_target *focus, us_novelty *novelty, uint64_t run,
                     const us_finding_sink *sink)
{
    const us_intent intent = us_mutant_view(&explorer->mutant, explorer->main->profile);
    us_match_step step;
    us_filter_match_typed(focus->filter, &intent, intent.type, &step);
    const uint64_t signature = us_matches_signature(
        us_subject_query(explorer->main, focus->component->kind, &intent, focus->default_only));
    const int32_t place = us_novelty_admit(novelty, signature + step);
    if (focus->default_only)
        us_collisions_check(explorer->collisions, &intent, signature, run, sink);
    if (step == US_STEP_MATCHED && !focus->reached && is_of_main(explorer, focus))
        us_survey_witness(explorer->main, focus, &intent, run, sink);
    compare_levels(explorer, focus, &intent, run, sink);
    if (explorer->oracle)
        explorer->oracle(focus, &intent, place >= 0, run, sink, explorer->oracle_data);
    us_uri_free(intent.data);
    return place;
}

void us_explorer_burst(us_explorer *explorer, const us_burst *burst, const us_finding_sink *sink)
{
    if (!explorer->targets.count)
        return;
    us_random random = us_random_stream(burst->seed, burst->number);
    const us_target *focus = focus_of(explorer, burst);
    us_novelty novelty = {0};
    us_mutant *mutant = &explorer->mutant;
    for (size_t i = 0; i < burst->runs; i++) {
        if (!i || !us_random_below(&random, 3))
            us_mutant_load(mutant, US_PICK_ITEM(&random, focus->seeds));
        else
            us_mutant_assign(mutant, &explorer->pool[us_random_below(&random, novelty.count)]);
        for (bool again = i > 0; again; again = !us_random_below(&random, 4))
            us_mutant_mutate(mutant, &random, pick_donor(explorer, focus, &random));
        const int32_t place = judge(explorer, focus, &novelty, us_burst_run(burst, i), sink);
        if (place >= 0)
            us_mutant_assign(&explorer->pool[place], mutant);
    }
}

void us_explorer_release(us_explorer *explorer)
{
    for (size_t i = 0; i < US_POOL_SIZE; i++)
        us_mutant_release(&explorer->pool[i]);
    us_mutant_release(&explorer->mutant);
    us_collisions_free(explorer->collisions);
    US_VECTOR_FREE(explorer->levels);
    US_VECTOR_FREE(explorer->targets);
    US_VECTOR_FREE(explorer->unreached);
}
