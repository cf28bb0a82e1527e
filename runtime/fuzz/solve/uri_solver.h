/* Constructs a URI that one filter takes, or two at once. */
#ifndef US_FUZZ_SOLVE_URI_SOLVER_H
#define US_FUZZ_SOLVE_URI_SOLVER_H

#include "content/filter.h"
#include "fuzz/solve/text_search.h"

/* One of the ways in which a URI with the right scheme can satisfy a filter. */
typedef struct us_route {
    enum { US_ROUTE_OPEN, US_ROUTE_SSP, US_ROUTE_HOST, US_ROUTE_PATH, US_ROUTE_GROUP } kind;
    const us_automaton *automaton; /* of the ssp or the path */
    size_t group;
} us_route;

typedef struct us_filter_model {
    const us_filter *filter;
    us_route *routes;
    size_t route_count;
    const us_automaton ***group_parts; /* by group, then by part */
} us_filter_model;

void us_filter_model_init(us_filter_model *model, us_arena *arena, const us_filter *filter);

typedef struct us_problem {
    const us_profile *profile;
    const us_filter_model *models[2];
    size_t count;
    size_t variant; /* each list of a filter is tried from this item on, so variants give other witnesses */
} us_problem;

/* `*uri` is new if it is solved. US_IMPOSSIBLE is a proof only for a single filter. */
us_solvability us_solve_uri(const us_problem *problem, const char *scheme, us_uri **uri);

/* False if the two filters need hosts and agree on none. */
bool us_hosts_may_meet(const us_filter *left, const us_filter *right);

#endif
