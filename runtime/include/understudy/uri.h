/* android.net.Uri. Parsing never fails and normalises nothing. A URI does not change. */
#ifndef UNDERSTUDY_URI_H
#define UNDERSTUDY_URI_H

#include <understudy/strings.h>

typedef struct us_uri us_uri;

/* NULL gives NULL in all three. */
us_uri *us_uri_parse(const char *text);
us_uri *us_uri_copy(const us_uri *uri);
void us_uri_free(us_uri *uri);

/* Each gives NULL for a NULL URI or an absent part. All but the first two are percent-decoded. */
const char *us_uri_string(const us_uri *uri);
const char *us_uri_scheme(const us_uri *uri);
const char *us_uri_ssp(const us_uri *uri); /* the scheme-specific part */
const char *us_uri_authority(const us_uri *uri);
const char *us_uri_host(const us_uri *uri);
const char *us_uri_path(const us_uri *uri);
const char *us_uri_query(const us_uri *uri);
const char *us_uri_fragment(const us_uri *uri);
int32_t us_uri_port(const us_uri *uri); /* -1 if there is none */

/* New strings, or NULL if there is no such thing. Empty segments do not count. */
char *us_uri_path_segment(const us_uri *uri, size_t index);
char *us_uri_last_path_segment(const us_uri *uri);
char *us_uri_query_parameter(const us_uri *uri, const char *key);

/* With the private parts masked, as the platform logs it. */
char *us_uri_to_safe_string(const us_uri *uri);

/* `allow` lists further characters to leave as they are; it may be NULL. */
char *us_uri_encode(const char *text, const char *allow);
char *us_uri_decode(const char *text);

#endif
