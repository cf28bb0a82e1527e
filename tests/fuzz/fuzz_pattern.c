/* A pattern on the first line, of each of the five kinds, against the other lines. */
#include "target.h"

#include "content/pattern.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    us_strings lines = split_input(data, size, '\n');
    for (us_pattern_kind kind = US_PATTERN_LITERAL; kind <= US_PATTERN_SUFFIX; kind++) {
        us_pattern pattern;
        us_exception *error = NULL;
        if (!us_pattern_init(&pattern, lines.items[0], kind, &error)) {
            REQUIRE(kind == US_PATTERN_ADVANCED && error);
            us_exception_free(error);
            continue;
        }
        const bool is_plain = kind != US_PATTERN_GLOB && kind != US_PATTERN_ADVANCED;
        REQUIRE(!is_plain || us_pattern_matches(&pattern, lines.items[0]));
        for (size_t i = 0; i < lines.count && i < 16; i++)
            us_pattern_matches(&pattern, lines.items[i]);
        us_pattern_release(&pattern);
    }
    us_strings_free(&lines);
    return 0;
}
