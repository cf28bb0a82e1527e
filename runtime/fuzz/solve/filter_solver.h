/* Constructs an intent that one filter takes, or two at once, or proves that a filter takes none. */
#ifndef US_FUZZ_SOLVE_FILTER_SOLVER_H
#define US_FUZZ_SOLVE_FILTER_SOLVER_H

#include "fuzz/solve/uri_solver.h"

typedef struct us_intent_wish {
    const char *action; /* NULL: the filter's own; needed for two filters */
    const char *scheme; /* NULL: any */
    bool wildcard_type; /* the type may be a wildcard, if no full type will do */
} us_intent_wish;

/* `*intent` is new if it is solved. It has every category that the filters share, except DEFAULT. */
us_solvability us_solve_intent(const us_problem *problem, const us_intent_wish *wish, us_intent **intent);

/* How many variants it takes to use each item of each of the filter's lists. */
size_t us_filter_variants(const us_filter_model *model);

/* A new string: why a filter, or one pattern of it, that was found impossible takes nothing. */
char *us_dead_filter_reason(const us_filter *filter);
char *us_dead_pattern_reason(const us_pattern *pattern, const char *attribute);

/* Whether it is proved that no path after a host matches the pattern. */
bool us_path_is_dead(const us_profile *profile, const us_pattern *path);

#endif
