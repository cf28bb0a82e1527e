/* The options with which `am` spells an intent. */
#ifndef US_CONTENT_AM_OPTIONS_H
#define US_CONTENT_AM_OPTIONS_H

#include "base/profile.h"

typedef enum us_am_role {
    US_AM_ACTION,
    US_AM_DATA,
    US_AM_TYPE,
    US_AM_IDENTIFIER,
    US_AM_CATEGORY,
    US_AM_COMPONENT,
    US_AM_PACKAGE,
    US_AM_FLAGS,
    US_AM_FLAG,
    US_AM_EXTRA,
    US_AM_SELECTOR
} us_am_role;

typedef struct us_am_option {
    const char *name;
    us_am_role role;
    uint32_t detail; /* the flag, or the type of the extra */
    bool suffices;   /* `am` takes it as enough to make an intent */
    uint32_t levels;
} us_am_option;

/* Ends with {0}. */
extern const us_am_option us_am_options[];

/* Whatever its levels; NULL if there is none. */
const us_am_option *us_am_option_named(const char *name);

/* How many of the following words belong to the option that `word` starts. */
size_t us_am_value_count(const char *word);

#endif
