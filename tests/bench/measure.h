/* What the benchmark programs share. They run in the project's root, with the binary in $UNDERSTUDY. */
#ifndef US_BENCH_MEASURE_H
#define US_BENCH_MEASURE_H

#include <stddef.h>

double wall_seconds(void);
double cpu_seconds(void);

/* Sorts `samples`. */
double median(double *samples, size_t count);

void report(const char *key, double figure);

#endif
