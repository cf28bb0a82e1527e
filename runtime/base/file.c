#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool refuse_size(const char *path, size_t limit, us_exception **error)
{
    return us_fail(error, US_IO_EXCEPTION, "%s: the file is larger than the limit of %zu MiB", path,
                   limit / US_MIB);
}

static bool read_all(int descriptor, const char *path, size_t limit, us_text *content, us_exception **error)
{
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && (size_t)status.st_size > limit)
        return refuse_size(path, limit, error);
    char block[16384];
    for (;;) {
        const ssize_t count = read(descriptor, block, sizeof block);
        if (count == 0)
            return true;
        if (count < 0 && errno == EINTR)
            continue;
        if (count < 0)
            return us_fail(error, US_IO_EXCEPTION, "%s: %s", path, strerror(errno));
        if ((size_t)count > limit - content->length)
            return refuse_size(path, limit, error);
        us_text_add_bytes(content, block, (size_t)count);
    }
}

bool us_file_read(const char *path, size_t limit, us_text *content, us_exception **error)
{
    us_text_clear(content);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return us_fail(error, US_IO_EXCEPTION, "%s: %s", path, strerror(errno));
    const bool read_whole = read_all(descriptor, path, limit, content, error);
    close(descriptor);
    if (!read_whole)
        us_text_free(content);
    return read_whole;
}

char *us_file_read_text(const char *path, us_exception **error)
{
    us_text content = {0};
    if (!us_file_read(path, US_MAX_TEXT_FILE, &content, error))
        return NULL;
    char *text = us_text_decode(us_text_string(&content), content.length, path, error);
    us_text_free(&content);
    return text;
}

bool us_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool us_is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

char *us_path_join(const char *folder, const char *name)
{
    return us_format("%s%s%s", folder, us_ends_with(folder, "/") ? "" : "/", name);
}
