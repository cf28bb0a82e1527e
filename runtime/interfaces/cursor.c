#include "interfaces/cursor.h"

#include "os/binder/marshal.h"
#include "os/binder/parcel.h"

typedef struct closer {
    void (*release)(void *data);
    void *data;
} closer;

struct us_cursor {
    us_strings columns;
    US_VECTOR(us_bundle *) rows;
    US_VECTOR(closer) closers;
};

us_cursor *us_cursor_new(const char *const *columns)
{
    us_cursor *cursor = US_NEW(us_cursor);
    for (; columns && *columns; columns++)
        US_PUSH(cursor->columns, us_strdup(*columns));
    return cursor;
}

us_bundle *us_cursor_add_row(us_cursor *cursor)
{
    US_PUSH(cursor->rows, us_bundle_new());
    return US_LAST(cursor->rows);
}

void us_cursor_on_close(us_cursor *cursor, void (*release)(void *data), void *data)
{
    US_PUSH(cursor->closers, (closer){release, data});
}

void us_cursor_close(us_cursor *cursor)
{
    if (!cursor)
        return;
    US_EACH(each, cursor->closers)
        each->release(each->data);
    US_EACH(row, cursor->rows)
        us_bundle_free(*row);
    US_VECTOR_FREE(cursor->closers);
    US_VECTOR_FREE(cursor->rows);
    us_strings_free(&cursor->columns);
    us_free(cursor);
}

size_t us_cursor_count(const us_cursor *cursor)
{
    return cursor ? cursor->rows.count : 0;
}

const us_bundle *us_cursor_row(const us_cursor *cursor, size_t index)
{
    return index < us_cursor_count(cursor) ? cursor->rows.items[index] : NULL;
}

const char *us_cursor_column(const us_cursor *cursor, size_t index)
{
    return cursor && index < cursor->columns.count ? cursor->columns.items[index] : NULL;
}

char *us_cursor_row_to_string(const us_cursor *cursor, size_t index)
{
    const us_bundle *row = us_cursor_row(cursor, index);
    us_text text = {0};
    const char *column;
    for (size_t i = 0; row && (column = us_cursor_column(cursor, i)); i++) {
        const bool is_null = us_bundle_type(row, column) <= US_VALUE_NULL;
        char *value = is_null ? NULL : us_bundle_value_to_string(row, column);
        us_text_printf(&text, "%s%s=%s", i ? ", " : "", column, value ? value : "NULL");
        us_free(value);
    }
    return us_text_take(&text);
}

static void write_cursor(us_parcel *parcel, const void *value)
{
    const us_cursor *cursor = value;
    us_parcel_write_int(parcel, (int32_t)cursor->columns.count);
    US_EACH(column, cursor->columns)
        us_parcel_write_string(parcel, *column);
    us_parcel_write_int(parcel, (int32_t)cursor->rows.count);
    US_EACH(row, cursor->rows)
        us_parcel_write_bundle(parcel, *row);
}

static void *read_cursor(us_parcel *parcel)
{
    us_cursor *cursor = US_NEW(us_cursor);
    for (size_t left = us_parcel_read_count(parcel); left > 0 && !parcel->failed; left--)
        US_PUSH(cursor->columns, us_strdup(us_parcel_read_string(parcel)));
    for (size_t left = us_parcel_read_count(parcel); left > 0 && !parcel->failed; left--)
        US_PUSH(cursor->rows, us_parcel_read_bundle(parcel));
    if (!parcel->failed)
        return cursor;
    us_cursor_close(cursor);
    return NULL;
}

static void free_cursor(void *value)
{
    us_cursor_close(value);
}

US_REGISTER_CODEC(us_cursor, write_cursor, read_cursor, free_cursor)
