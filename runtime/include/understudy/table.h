/*
 * Hook points. One line of a method list declares one:
 *
 *     M(levels, result type, Android's method name, (parameters))
 *
 * The typed table, the libffi description, the argument printer, the binder marshalling and the
 * reference page all come from that line. Lists are only ever appended to.
 */
#ifndef UNDERSTUDY_TABLE_H
#define UNDERSTUDY_TABLE_H

#include <understudy/types.h>

/* The API levels that have a hook point, a field or a message. */
#define US_LEVELS(first, last) ((first) << 8 | (last))
#define US_SINCE(first) US_LEVELS(first, 255)
#define US_UNTIL(last) US_LEVELS(0, last)
#define US_ALL US_LEVELS(0, 255)

#define US_TABLE_SLOT(levels, result, name, parameters) result(*name) parameters;

/* Declares the type us_NAME_methods and us_NAME_table, the one that the runtime calls through. */
#define US_DECLARE_TABLE(name, METHODS) \
    typedef struct us_##name##_methods { \
        METHODS(US_TABLE_SLOT) \
    } us_##name##_methods; \
    extern us_##name##_methods us_##name##_table

#endif
