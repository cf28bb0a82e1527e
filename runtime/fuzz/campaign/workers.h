/* Forked processes that send their findings and their count of runs to the parent. */
#ifndef US_FUZZ_CAMPAIGN_WORKERS_H
#define US_FUZZ_CAMPAIGN_WORKERS_H

#include "fuzz/findings/finding.h"

#include <signal.h>

typedef struct us_worker us_worker;

typedef struct us_workers {
    size_t count;
    bool (*work)(us_worker *worker, size_t index, void *data, us_exception **error); /* in each child */
    void (*on_finding)(us_finding *finding, void *data); /* in the parent; takes it over */
    void (*on_runs)(uint64_t more, void *data);          /* in the parent, several times a second */
    void *data;
    const volatile sig_atomic_t *stop; /* once it is set the children get SIGTERM, and are still heard out */
    bool pinned;                       /* each child, with its own children, stays on one processor */
} us_workers;

/* Returns when all have ended. If one fails the others are stopped. */
bool us_workers_run(const us_workers *workers, us_exception **error);

void us_worker_send_finding(const us_worker *worker, const us_finding *finding);
void us_worker_count_runs(us_worker *worker, uint64_t runs);

double us_monotonic_seconds(void);

#endif
