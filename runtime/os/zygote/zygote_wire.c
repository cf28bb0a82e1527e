#include "os/zygote/zygote.h"

#include "base/text.h"
#include "os/process/level.h"

#include <stdlib.h>

static const char *refusal_of(const char *argument)
{
    const bool checks_returns = us_process_profile()->zygote_refuses_carriage_returns;
    if (strchr(argument, '\n'))
        return checks_returns ? "Embedded newlines not allowed" : "embedded newlines not allowed";
    if (checks_returns && strchr(argument, '\r'))
        return "Embedded carriage returns not allowed";
    if (us_process_profile()->zygote_refuses_nulls && strstr(argument, "\xc0\x80"))
        return "Embedded nulls not allowed";
    return NULL;
}

bool us_zygote_encode(const char *const *arguments, char **request)
{
    size_t count = 0;
    for (; arguments[count]; count++) {
        const char *refusal = refusal_of(arguments[count]);
        if (refusal) {
            us_throw("android.os.ZygoteStartFailedEx", "%s", refusal);
            return false;
        }
    }
    us_text text = {0};
    us_text_printf(&text, "%zu\n", count);
    for (size_t i = 0; i < count; i++)
        us_text_printf(&text, "%s\n", arguments[i]);
    *request = us_text_take(&text);
    return true;
}

size_t us_zygote_decode(const char *text, us_strings *arguments)
{
    const char *end = strchr(text, '\n');
    for (unsigned long left = strtoul(text, NULL, 10); end && left > 0; left--) {
        const char *line = end + 1;
        end = strchr(line, '\n');
        if (end)
            US_PUSH(*arguments, us_strndup(line, (size_t)(end - line)));
    }
    if (!end)
        us_strings_free(arguments);
    return end ? (size_t)(end + 1 - text) : 0;
}
