/* The inside of a URI: one block that holds the text and every decoded part. */
#ifndef US_CONTENT_URI_H
#define US_CONTENT_URI_H

#include "base/text.h"
#include "content/level.h"

#include <understudy/uri.h>

struct us_uri {
    const us_profile *profile; /* whose rules split it */
    const char *text, *scheme, *ssp, *authority, *host, *path, *query, *fragment;
    int32_t port;
    char storage[];
};

us_uri *us_uri_parse_on(const us_profile *profile, const char *text);

void us_text_add_uri_encoded(us_text *text, const char *string, const char *allow);

#endif
