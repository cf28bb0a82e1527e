/*
 * Embeds the resolver: prints the activities of a package that an intent reaches.
 *
 *     cc resolve.c $(pkg-config --cflags --libs understudy) -o resolve
 *     ./resolve app.apk -a android.intent.action.VIEW -d https://example.com
 */
#include <understudy/embed.h>

#include <stdio.h>

int main(int count, const char *const *words)
{
    if (count < 3) {
        fputs("usage: resolve PKG INTENT\n", stderr);
        return 2;
    }
    us_exception *error = NULL;
    us_resolver *resolver = us_resolver_new(35, &error);
    us_intent *intent = us_intent_parse_args(words + 2, NULL, &error);
    int status = 2;
    if (resolver && intent && us_resolver_install(resolver, words[1], &error)) {
        const us_matches *matches = us_resolver_query(resolver, US_ACTIVITY, intent, false);
        for (size_t i = 0; i < us_matches_count(matches); i++)
            puts(us_component_class(us_matches_component(matches, i)));
        status = us_matches_count(matches) ? 0 : 1;
    } else {
        fprintf(stderr, "%s\n", us_exception_text(error));
        us_exception_free(error);
    }
    us_intent_free(intent);
    us_resolver_free(resolver);
    return status;
}
