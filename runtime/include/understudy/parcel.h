/* Parcels. A read past the end, or of another type than was written, throws BadParcelableException. */
#ifndef UNDERSTUDY_PARCEL_H
#define UNDERSTUDY_PARCEL_H

#include <understudy/types.h>

typedef struct us_parcel us_parcel;
typedef struct us_binder us_binder;
typedef struct us_bundle us_bundle;
typedef struct us_intent us_intent;

#define US_BAD_PARCELABLE "android.os.BadParcelableException"

us_parcel *us_parcel_new(void);
void us_parcel_free(us_parcel *parcel);

/* Every pointer may be NULL. */
void us_parcel_write_int(us_parcel *parcel, int32_t value);
void us_parcel_write_long(us_parcel *parcel, int64_t value);
void us_parcel_write_string(us_parcel *parcel, const char *value);
void us_parcel_write_binder(us_parcel *parcel, us_binder *value);
void us_parcel_write_bundle(us_parcel *parcel, const us_bundle *value);
void us_parcel_write_intent(us_parcel *parcel, const us_intent *value);

/* Bytes as they are, with no type and no length. */
void us_parcel_write_raw(us_parcel *parcel, const void *bytes, size_t size);

int32_t us_parcel_read_int(us_parcel *parcel);
int64_t us_parcel_read_long(us_parcel *parcel);
const char *us_parcel_read_string(us_parcel *parcel); /* borrowed from the parcel */
us_binder *us_parcel_read_binder(us_parcel *parcel);  /* likewise */
us_bundle *us_parcel_read_bundle(us_parcel *parcel);  /* the caller's */
us_intent *us_parcel_read_intent(us_parcel *parcel);  /* the caller's */

#endif
