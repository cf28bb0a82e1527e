/* Intents, bundles and filters as a row of plain values, without loss. A Parcel supplies the functions. */
#ifndef US_CONTENT_FLAT_H
#define US_CONTENT_FLAT_H

#include "base/profile.h"

#include <understudy/filter.h>

typedef struct us_flat_writer {
    void *parcel;
    void (*write_long)(void *parcel, int64_t value);
    void (*write_string)(void *parcel, const char *value); /* may be NULL */
    void (*write_binder)(void *parcel, us_binder *value);
} us_flat_writer;

/* Past the end, or on a value of another kind, each function must give 0 or NULL. */
typedef struct us_flat_reader {
    void *parcel;
    int64_t (*read_long)(void *parcel);
    const char *(*read_string)(void *parcel); /* borrowed until the whole object has been read */
    us_binder *(*read_binder)(void *parcel);
    const us_profile *profile; /* whose rules split the URIs */
} us_flat_reader;

/* NULL is written, and read back, as NULL. Damaged input gives a partial object, never a fault. */
void us_intent_write(const us_intent *intent, const us_flat_writer *writer);
void us_bundle_write(const us_bundle *bundle, const us_flat_writer *writer);
void us_filter_write(const us_filter *filter, const us_flat_writer *writer);
us_intent *us_intent_read(const us_flat_reader *reader);
us_bundle *us_bundle_read(const us_flat_reader *reader);
us_filter *us_filter_read(const us_flat_reader *reader);

#endif
