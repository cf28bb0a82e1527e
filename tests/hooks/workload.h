#ifndef US_TESTS_WORKLOAD_H
#define US_TESTS_WORKLOAD_H

/* Compiles and runs C, indexes the engine's sources, and uses threads and child processes. Returns what it
 * printed. */
char *run_workload(void);

#endif
