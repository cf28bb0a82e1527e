/*
 * ClientTransaction and its items (from 28). Both are objects. A LaunchActivityItem has the fields
 * mIntent and mInfo; docs/plugins.md lists the others.
 */
#ifndef UNDERSTUDY_TRANSACTION_H
#define UNDERSTUDY_TRANSACTION_H

#include <understudy/parcel.h>

typedef struct us_component us_component;
typedef struct us_transaction us_transaction;
typedef struct us_transaction_item us_transaction_item;
typedef struct us_deliveries us_deliveries; /* results and new intents on their way to an activity */

enum { US_CONFIGURATION_PORTRAIT = 1, US_CONFIGURATION_LANDSCAPE = 2 };

typedef struct us_configuration {
    int32_t orientation;
} us_configuration;

/* The items in the order they run: the callbacks, then the final state. NULL past the end. */
us_transaction_item *us_transaction_item_at(const us_transaction *transaction, size_t index);

/* "LaunchActivityItem" */
const char *us_transaction_item_name(const us_transaction_item *item);

/* NULL in an item for the whole process. */
us_binder *us_transaction_item_token(const us_transaction_item *item);

#endif
