/* The apps' files. A request is a name with its NUL and then, for a write, the content. */
#include "os/binder/driver/state.h"

static driver_file *find_file(us_driver *driver, int32_t uid, const char *name)
{
    US_EACH(file, driver->files) {
        if (file->uid == uid && us_streq(file->name, name))
            return file;
    }
    US_PUSH(driver->files, (driver_file){.uid = uid, .name = us_strdup(name)});
    return &US_LAST(driver->files);
}

us_call_status us_driver_serve_file(us_driver *driver, driver_call *call)
{
    const char *name = us_text_string(&call->payload);
    const size_t name_size = strlen(name) + 1;
    if (name_size > call->payload.length)
        return US_CALL_UNKNOWN;
    us_text *content = &find_file(driver, call->frame.uid, name)->content;
    if (call->frame.code == US_CODE_WRITE_FILE) {
        us_text_clear(content);
        us_text_add_bytes(content, name + name_size, call->payload.length - name_size);
    }
    us_text_clear(&call->payload);
    if (call->frame.code == US_CODE_READ_FILE)
        us_text_add_bytes(&call->payload, us_text_string(content), content->length);
    return US_CALL_OK;
}

void us_driver_free_files(us_driver *driver)
{
    US_EACH(file, driver->files) {
        us_free(file->name);
        us_text_free(&file->content);
    }
    US_VECTOR_FREE(driver->files);
}
