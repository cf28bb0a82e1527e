/* Mutation of a whole intent for delivery: its extras, by the keys that the code reads, and its data. */
#ifndef US_FUZZ_MUTATE_EXTRAS_H
#define US_FUZZ_MUTATE_EXTRAS_H

#include "fuzz/launch/app_observer.h"
#include "fuzz/mutate/mutant.h"
#include "fuzz/mutate/source_literals.h"

typedef US_VECTOR(us_read) us_reads;

/* What is known of the code under test. */
typedef struct us_vocabulary {
    const us_literals *literals;
    us_reads reads;
} us_vocabulary;

/* Adds the reads that are new. True if there was one. */
bool us_vocabulary_learn(us_vocabulary *vocabulary, const us_sightings *sightings);

/* Puts an unremarkable value of the type that is read; a string if `am` cannot send that type. */
void us_extras_put_plain(us_intent *intent, const char *key, int32_t type);

/* Puts `number`, if the type is one of a number. */
bool us_extras_put_number(us_intent *intent, const char *key, int32_t type, int64_t number);

typedef enum us_word_place {
    US_WORD_APPENDED,
    US_WORD_AS_PATH,
    US_WORD_AS_SEGMENT,
    US_WORD_AS_QUERY,
    US_WORD_PLACES
} us_word_place;

/* Writes `word` into the data, which must be there. */
void us_data_put_word(us_intent *intent, const char *word, us_word_place place);

/* Makes `word` the data if it looks like a URI, and else the action. */
void us_intent_put_word(us_intent *intent, const char *word);

/* One change. The component stays, and every value is one that `am` can send. */
void us_intent_mutate(us_intent *intent, us_random *random, const us_vocabulary *vocabulary,
                      const us_intent *donor);

#endif
