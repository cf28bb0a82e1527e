/* How the fuzzer sees what an app asks for and where it throws. Each is NULL unless a campaign sets it. */
#ifndef US_BASE_OBSERVERS_H
#define US_BASE_OBSERVERS_H

#include <understudy/exception.h>

typedef struct us_observer_set {
    void (*bundle_read)(const char *key, int32_t type); /* US_VALUE_MISSING if any type will do */
    void (*exception)(const us_exception *exception, const void *caller);
} us_observer_set;

extern us_observer_set us_observers;

#endif
