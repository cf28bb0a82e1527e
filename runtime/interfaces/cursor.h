#ifndef US_INTERFACES_CURSOR_H
#define US_INTERFACES_CURSOR_H

#include <understudy/cursor.h>

/* Closing calls `release`. A cursor that a provider passes on from another has several. */
void us_cursor_on_close(us_cursor *cursor, void (*release)(void *data), void *data);

#endif
