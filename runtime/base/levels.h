/* The API levels that are offered, and how a value that differs between them is written. */
#ifndef US_BASE_LEVELS_H
#define US_BASE_LEVELS_H

#include <understudy/types.h>

/* Oldest first. */
#define US_API_LEVELS 25, 26, 28, 33, 35
#define US_DEFAULT_API 35

#define US_SPELL_(...) #__VA_ARGS__
#define US_SPELL(...) US_SPELL_(__VA_ARGS__)
#define US_API_LIST US_SPELL(US_API_LEVELS)

enum { US_PROFILE_COUNT = sizeof((int32_t[]){US_API_LEVELS}) / sizeof(int32_t) };

/*
 * A history is a first value and any number of changes, each with the level from which it holds:
 *
 *     5000, US_FROM(28, 10000), US_FROM(33, 30000)
 *
 * US_HISTORY makes it the initialiser of an array of US_CHANGE(type).
 */
/* clang-format off */
#define US_FROM(level, value) {level, value}
#define US_HISTORY(first, ...) {US_FROM(0, first), ##__VA_ARGS__, {.from = -1}}
#define US_CHANGE(type) struct { int32_t from; type value; }
/* clang-format on */

typedef US_CHANGE(int32_t) us_number_change;
typedef US_CHANGE(const char *) us_name_change;

/* The value that a history has on a level. */
#define US_VALUE_ON(history, api) \
    __extension__({ \
        size_t us_latest = 0; \
        for (size_t us_each = 1; (history)[us_each].from >= 0; us_each++) { \
            if ((history)[us_each].from <= (api) && (history)[us_each].from > (history)[us_latest].from) \
                us_latest = us_each; \
        } \
        (history)[us_latest].value; \
    })

#endif
