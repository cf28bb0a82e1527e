/* The strings and numbers in C sources: the values that their code is likely to compare an extra with. */
#ifndef US_FUZZ_MUTATE_SOURCE_LITERALS_H
#define US_FUZZ_MUTATE_SOURCE_LITERALS_H

#include "base/vector.h"

/* Start from {0}. Each is there once, in the order of the text. */
typedef struct us_literals {
    us_strings words, characters;
    US_VECTOR(int64_t) numbers;
} us_literals;

void us_literals_scan(us_literals *literals, const char *source);

/* A file that is no readable text adds nothing. */
void us_literals_scan_file(us_literals *literals, const char *path);

void us_literals_release(us_literals *literals);

#endif
