/* The registry of points. */
#include "hooks/point.h"

#include "hooks/suggest.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

enum { BUCKETS = 512 };

static us_point *first_point, **end_of_points = &first_point;
static us_point *buckets[BUCKETS];

static us_point **bucket_of(const us_function *slot)
{
    return &buckets[(uintptr_t)slot / sizeof *slot % BUCKETS];
}

static us_point *lookup(const us_function *slot)
{
    us_point *point = US_CURRENT(*bucket_of(slot));
    while (point && point->slot != slot)
        point = point->next_in_bucket;
    return point;
}

us_point *us_point_register(const char *name, const char *result_type, const char *parameters,
                            us_function *slot)
{
    us_engine_lock();
    us_point *point = lookup(slot);
    if (!point) {
        point = us_engine_keep(sizeof *point);
        *point = (us_point){.name = us_engine_keep_text(name),
                            .result_type = result_type,
                            .parameters = parameters,
                            .slot = slot,
                            .next_in_bucket = *bucket_of(slot)};
        US_PUBLISH(*bucket_of(slot), point);
        US_PUBLISH(*end_of_points, point);
        end_of_points = &point->next;
    }
    us_engine_unlock();
    return point;
}

us_point *us_point_first(void)
{
    return US_CURRENT(first_point);
}

us_point *us_point_next(const us_point *point)
{
    return US_CURRENT(point->next);
}

bool us_point_matches(const us_point *point, const char *glob)
{
    const size_t literal = strcspn(glob, "*?[\\");
    if (strncmp(glob, point->name, literal) != 0)
        return false;
    return strcmp(glob + literal, "*") == 0 || fnmatch(glob, point->name, 0) == 0;
}

bool us_point_exists(const char *glob)
{
    const us_point *point = us_point_first();
    while (point && !us_point_matches(point, glob))
        point = us_point_next(point);
    return point != NULL;
}

/* For a glob such as "Clas.*", the candidates are whole classes. */
int us_point_fail_unknown(const char *glob)
{
    const size_t length = strlen(glob);
    const bool whole_class = length > 2 && strcmp(glob + length - 2, ".*") == 0;
    us_suggestion suggestion = {.typed = glob};
    char candidates[2][128], *candidate = candidates[0];
    for (const us_point *point = us_point_first(); point; point = us_point_next(point)) {
        const char *dot = strrchr(point->name, '.');
        if (!whole_class || !dot) {
            us_suggestion_offer(&suggestion, point->name);
            continue;
        }
        snprintf(candidate, sizeof candidates[0], "%.*s.*", (int)(dot - point->name), point->name);
        us_suggestion_offer(&suggestion, candidate);
        if (suggestion.best == candidate)
            candidate = candidates[candidate == candidates[0]];
    }
    return us_engine_fail(US_ENO_POINT, "no hook point matches '%s'%s", glob,
                          us_suggestion_hint(&suggestion));
}

us_point *us_point_find(const char *name)
{
    for (us_point *point = us_point_first(); point; point = us_point_next(point))
        if (strcmp(point->name, name) == 0)
            return point;
    us_point_fail_unknown(name);
    return NULL;
}

us_point *us_point_of_slot(const us_function *slot)
{
    us_point *point = lookup(slot);
    if (!point)
        us_engine_fail(US_ENO_POINT, "that slot is not a registered hook point");
    return point;
}

const char *us_point_name(const us_point *point)
{
    return point->name;
}

const char *us_point_result_type(const us_point *point)
{
    return point->result_type;
}

const char *us_point_parameters(const us_point *point)
{
    return point->parameters;
}

us_function *us_point_slot(const us_point *point)
{
    return point->slot;
}

const us_signature *us_point_signature(us_point *point)
{
    us_engine_lock();
    if (!point->signature)
        point->signature = us_signature_parse(point->result_type, point->parameters, NULL);
    const us_signature *signature = point->signature;
    us_engine_unlock();
    if (!signature)
        us_engine_fail(US_ESIGNATURE, "%s: %s", point->name, us_hook_error());
    return signature;
}
