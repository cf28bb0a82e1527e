/* The intent arguments of `am`, one on each line. */
#include "target.h"

#include "content/intent.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    us_strings words = split_input(data, size, '\n');
    bool wait = false;
    const char *user = NULL;
    const us_intent_option options[] = {{"-W", &wait, NULL}, {"--user", NULL, &user}, {0}};
    us_exception *error = NULL;
    us_intent *intent =
        us_intent_parse_args_on(profile_for(size), (const char *const *)words.items, options, &error);
    check_intent(intent, error);
    us_strings_free(&words);
    return 0;
}
