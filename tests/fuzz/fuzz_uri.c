/* A URI, as data and as a whole intent. */
#include "target.h"

#include "content/intent.h"

static void check_uri(const us_profile *profile, const char *text)
{
    us_uri *uri = us_uri_parse_on(profile, text);
    REQUIRE(us_streq(us_uri_string(uri), text) && us_uri_ssp(uri));
    REQUIRE(!us_uri_host(uri) || us_uri_authority(uri));
    us_free(us_uri_path_segment(uri, 1));
    us_free(us_uri_last_path_segment(uri));
    us_free(us_uri_query_parameter(uri, "k"));
    us_free(us_uri_to_safe_string(uri));
    us_uri_free(uri);
}

/* Encoding is undone by decoding, but for malformed bytes, which it replaces. */
static void check_escapes(const char *text)
{
    char *once = us_uri_encode(text, NULL);
    char *decoded = us_uri_decode(once);
    char *twice = us_uri_encode(decoded, NULL);
    REQUIRE(us_streq(once, twice));
    us_free(once);
    us_free(decoded);
    us_free(twice);
    us_free(us_uri_decode(text));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    us_strings pieces = split_input(data, size, '\0');
    check_uri(profile_for(size), pieces.items[0]);
    check_escapes(pieces.items[0]);
    us_exception *error = NULL;
    us_intent *intent = us_intent_parse_uri_on(profile_for(size), pieces.items[0], true, &error);
    check_intent(intent, error);
    us_strings_free(&pieces);
    return 0;
}
