/* android.database.Cursor: what a provider answers a query with. Each row is a bundle, keyed by column. */
#ifndef UNDERSTUDY_CURSOR_H
#define UNDERSTUDY_CURSOR_H

#include <understudy/bundle.h>

typedef struct us_cursor us_cursor;

/* `columns` ends with NULL. */
us_cursor *us_cursor_new(const char *const *columns);

/* A new last row, for the caller to fill. A column that it leaves out is NULL. */
us_bundle *us_cursor_add_row(us_cursor *cursor);

/* Frees it, and lets go of its provider. It takes NULL. */
void us_cursor_close(us_cursor *cursor);

/* A NULL cursor is empty. A row or a column past the last is NULL. */
size_t us_cursor_count(const us_cursor *cursor);
const us_bundle *us_cursor_row(const us_cursor *cursor, size_t index);
const char *us_cursor_column(const us_cursor *cursor, size_t index);

/* A new string, as `content query` prints a row: "_id=1, title=milk". */
char *us_cursor_row_to_string(const us_cursor *cursor, size_t index);

#endif
