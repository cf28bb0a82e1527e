/* What a campaign finds, and the set that keeps one finding for each identity. */
#ifndef US_FUZZ_FINDINGS_FINDING_H
#define US_FUZZ_FINDINGS_FINDING_H

#include "base/json.h"
#include "content/intent.h"
#include "package/model.h"

/* X(constant, name, heading, SARIF level, meaning), in the order of every report. */
#define US_FINDING_KINDS(X) \
    X(CRASH, "crash", "Crashes", "error", "An intent crashes a process") \
    X(HANG, "hang", "Hangs", "error", "An intent blocks a main thread") \
    X(DEAD_FILTER, "dead-filter", "Dead filters", "warning", "A filter is proved to match no intent") \
    X(COLLISION, "collision", "Collisions", "warning", "One intent reaches two or more packages") \
    X(DIVERGENCE, "divergence", "Divergences", "warning", "Two resolvers disagree on one intent") \
    X(PITFALL, "pitfall", "Pitfalls", "warning", "A filter matches, but not as its author likely meant") \
    X(UNREACHED, "unreached", "Unreached filters", "note", "A filter has neither a witness nor a proof") \
    X(REACHABLE, "reachable", "Ways in", "note", "An intent reaches a component")

#define US_FINDING_CONSTANT(constant, ...) US_FINDING_##constant,
typedef enum us_finding_kind { US_FINDING_KINDS(US_FINDING_CONSTANT) US_FINDING_KIND_COUNT } us_finding_kind;

typedef struct us_finding_kind_info {
    const char *name, *heading, *level, *meaning;
} us_finding_kind_info;

extern const us_finding_kind_info us_finding_kinds[US_FINDING_KIND_COUNT];

/* US_FINDING_KIND_COUNT if there is none. */
us_finding_kind us_finding_kind_named(const char *name);

/* From this rank on a finding is commonplace: a brief report only counts it. */
enum { US_RANK_COMMONPLACE = 100 };

/* It owns every pointer. */
typedef struct us_finding {
    char id[17]; /* the same for the same fault, whatever the witness */
    us_finding_kind kind;
    char *topic;  /* its sort within the kind: "link", "scheme-case" */
    int32_t rank; /* lower matters more */
    uint64_t run; /* the first that found it, counted from 1; 0 if it was constructed */
    int32_t api;
    char *component, *file; /* what it is about, and where that is declared */
    int32_t line;
    us_component_kind component_kind;
    char *reason;
    us_strings components;
    us_intent *intent; /* NULL if there is no witness */
    bool default_only;
    char *adb;
    us_strings script; /* lines for `understudy run`; if there are none, `adb` is the script */
    json_t *details;   /* further keys, as an object */
} us_finding;

/* `identity` is any text that tells this finding from all others. */
void us_finding_identify(char id[17], const char *identity);

/* A finding about a component, or one of its filters. It names that component until it gets a witness. */
us_finding *us_finding_new(us_finding_kind kind, const char *identity, const us_component *component,
                           const struct us_filter *filter);
void us_finding_free(us_finding *finding);

/* Takes over `reason`. */
void us_finding_describe(us_finding *finding, const char *topic, int32_t rank, char *reason);

json_t *us_finding_to_json(const us_finding *finding);
us_finding *us_finding_from_json(const json_t *object, us_exception **error);

/* Start from {0}. */
typedef struct us_findings {
    US_VECTOR(us_finding *) list;
    us_map by_id;
} us_findings;

/*
 * Takes over `finding`. Of two with one id the earlier run stays, so the order of arrival does not count.
 * Gives the finding that the set now holds, or NULL if nothing changed.
 */
const us_finding *us_findings_add(us_findings *findings, us_finding *finding);

bool us_findings_has(const us_findings *findings, const char *identity);
size_t us_findings_count(const us_findings *findings, us_finding_kind kind);

/* What matters most comes first. */
void us_findings_sort(us_findings *findings);
void us_findings_free(us_findings *findings);

/* Where new findings go. `take` takes over the finding. */
typedef struct us_finding_sink {
    void (*take)(us_finding *finding, void *data);
    void *data;
    const us_findings *known; /* to spare the work on what has been found */
} us_finding_sink;

#endif
