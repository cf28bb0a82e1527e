/* A line of a batch: an intent in any of its spellings, within JSON. */
#include "target.h"

#include "content/json.h"
#include "os/process/level.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    json_t *request = json_loadb((const char *)data, size, JSON_ALLOW_NUL, NULL);
    if (!request)
        return 0;
    us_process_set_profile(profile_for(size));
    us_exception *error = NULL;
    us_intent *intent = us_intent_from_request(us_process_profile(), request, &error);
    check_intent(intent, error);
    json_decref(request);
    return 0;
}
