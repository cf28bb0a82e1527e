/* The words of a command line that spell an intent, picked out from among the command's own options. */
#ifndef US_CLI_INTENT_WORDS_H
#define US_CLI_INTENT_WORDS_H

#include "base/vector.h"
#include "cli/command.h"

#include <understudy/intent.h>

/* Start from {0}. */
typedef struct us_intent_words {
    US_VECTOR(const char *) words;
    bool options_ended, has_operand;
} us_intent_words;

/* Takes the operand that us_arguments_next() has just read, with the values that belong to it. */
void us_intent_words_take(us_intent_words *intent, us_arguments *arguments);

/* NULL after a message. */
us_intent *us_intent_words_parse(const us_profile *profile, us_intent_words *intent, us_arguments *arguments);

#endif
