/* Cuts a Gradle script, in Groovy or Kotlin, into statements. Nothing is run. */
#ifndef US_PACKAGE_GRADLE_SCAN_H
#define US_PACKAGE_GRADLE_SCAN_H

#include "package/reader.h"

/* Stands for a byte of an unknown encoding. A string that holds one is no literal. */
#define US_GRADLE_UNREADABLE '\x7f'

enum { US_GRADLE_LONGEST_STATEMENT = 256 };

typedef enum us_gradle_kind { US_GRADLE_WORD, US_GRADLE_LITERAL, US_GRADLE_COMPUTED } us_gradle_kind;

typedef struct us_gradle_token {
    us_gradle_kind kind;
    const char *text; /* in the reader's scratch; any operator is "+" */
} us_gradle_token;

typedef enum us_gradle_block {
    US_GRADLE_TOP,
    US_GRADLE_ANDROID,
    US_GRADLE_DEFAULT_CONFIG,
    US_GRADLE_EXT,
    US_GRADLE_OTHER
} us_gradle_block;

/* Without its punctuation: `targetSdk = 34` and `targetSdk(34)` have the same tokens. */
typedef struct us_gradle_statement {
    us_gradle_block block; /* the innermost */
    bool assigns;
    size_t count; /* at least 1 */
    us_gradle_token tokens[US_GRADLE_LONGEST_STATEMENT];
} us_gradle_statement;

typedef void us_gradle_visitor(const us_gradle_statement *statement, void *data);

void us_gradle_scan(us_reader *reader, const char *text, us_gradle_visitor *visit, void *data);

#endif
