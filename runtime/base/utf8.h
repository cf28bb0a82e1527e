/* Code points of the project's strings: UTF-8 in which U+0000 is C0 80. */
#ifndef US_BASE_UTF8_H
#define US_BASE_UTF8_H

#include "base/text.h"

enum { US_UTF8_MALFORMED = -1, US_REPLACEMENT_CHARACTER = 0xfffd };

/* Steps over one code point, or over one byte if it is malformed. `**cursor` must not be the final NUL. */
int32_t us_utf8_next(const char **cursor);

/* A surrogate or a value out of range becomes U+FFFD. */
void us_text_add_code_point(us_text *text, int32_t code_point);

/* Java's String.hashCode(), which decides the order of several platform collections. */
int32_t us_java_hash(const char *string);

#endif
