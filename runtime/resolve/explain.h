/* Why each filter does or does not take an intent. */
#ifndef US_RESOLVE_EXPLAIN_H
#define US_RESOLVE_EXPLAIN_H

#include "resolve/query.h"
#include "resolve/traps.h"

typedef struct us_verdict {
    const us_component *component;
    const us_filter *filter;
    size_t index; /* among the component's filters */
    int32_t code; /* IntentFilter.match, for the intent as given */
    const char
        *part; /* what kept it out of the result: a step's name, "default", "enabled", …; NULL if nothing */
    char *wanted, *got; /* both set with `part` */
    char *also;         /* the later parts that fail too, or NULL */
    us_trap trap;
    uint32_t distance; /* 0 for a filter that matches; grows with all that would have to change */
    bool near;         /* it has enough in common with the intent to be worth showing */
} us_verdict;

typedef struct us_explanation {
    US_VECTOR(us_verdict) verdicts; /* nearest first; for one component, in its own order */
    us_strings notes;               /* what no single filter explains */
} us_explanation;

/* Covers every filter of the query's kind, or with `only` those of one component. */
void us_world_explain(const us_query *query, const us_component *only, us_explanation *explanation);
void us_explanation_release(us_explanation *explanation);

/* New strings that say why a name leads nowhere, with the one that was probably meant. */
char *us_world_missing_package(const us_world *world, const char *name);
char *us_world_missing_component(const us_world *world, us_component_kind kind,
                                 const us_component_name *name);

/* One filter by itself, without the world's rules. */
us_verdict us_filter_verdict(const us_filter *filter, const us_intent *intent, const char *type);
void us_verdict_release(us_verdict *verdict);

/* A new string: the part, what it wanted, what it got and the trap, on one line. */
char *us_verdict_reason(const us_verdict *verdict);

#endif
