/* Basic types without a libc header: those slow libtcc down and define __attribute__ away. */
#ifndef UNDERSTUDY_TYPES_H
#define UNDERSTUDY_TYPES_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __TINYC__
typedef unsigned char uint8_t;
typedef int int32_t;
typedef unsigned int uint32_t;
typedef long int64_t;
typedef unsigned long uint64_t;
#define US_PRINTF(format_index, first_argument)
#else
#include <stdint.h>
#define US_PRINTF(format_index, first_argument) __attribute__((format(printf, format_index, first_argument)))
#endif

/* Any function; cast it back to its real type before calling it. */
typedef void (*us_function)(void);

#define US_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#endif
