/* What the framework's own handlers need beyond the public header. */
#ifndef US_OS_LOOPER_LOOPER_H
#define US_OS_LOOPER_LOOPER_H

#include "base/text.h"

#include <understudy/looper.h>

#include <jansson.h>

/* How a handler's messages show in traces and to observers. Only `name` is required. */
typedef struct us_message_decoder {
    const char *(*name)(int32_t what); /* NULL for an unknown code */
    void (*describe)(const us_message *message, us_text *payload);
    void (*add_details)(const us_message *message, json_t *details);
} us_message_decoder;

/* Its named messages become `message` events. */
void us_handler_set_decoder(us_handler *handler, const us_message_decoder *decoder);

void us_looper_prepare_main(void);

#endif
