#include "base/passing.h"

#include <understudy/strings.h>

const char *us_passing(char *text)
{
    static char *kept[8];
    static size_t calls;
    char **place = &kept[calls++ % US_COUNT(kept)];
    us_free(*place);
    *place = text;
    return us_or_null(text);
}
