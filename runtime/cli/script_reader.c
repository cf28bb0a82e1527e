#include "cli/script_reader.h"

#include "base/file.h"
#include "shell/script.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

/* A signal that comes just before the wait is seen after this long. */
enum { POLL_MILLISECONDS = 200 };

static bool input_is_ready(int milliseconds)
{
    return poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, milliseconds) > 0;
}

static bool read_block(us_script_reader *reader, us_exception **error)
{
    char block[65536];
    const ssize_t count = read(STDIN_FILENO, block, sizeof block);
    if (count < 0)
        return errno == EINTR || errno == EAGAIN ||
               us_fail(error, US_IO_EXCEPTION, "%s: %s", reader->name, strerror(errno));
    reader->streaming = count > 0;
    us_text_add_bytes(&reader->raw, block, (size_t)count);
    return reader->raw.length <= US_MAX_TEXT_FILE ||
           us_fail(error, US_IO_EXCEPTION, "%s: the script is larger than the limit of %zu MiB", reader->name,
                   US_MAX_TEXT_FILE / US_MIB);
}

/* How much can be decoded now. UTF-16 and UTF-32, which have zero bytes, wait for the end. */
static size_t whole_lines(const us_script_reader *reader)
{
    const char *bytes = us_text_string(&reader->raw), *last = strrchr(bytes, '\n');
    if (!reader->streaming)
        return reader->raw.length;
    return last && strlen(bytes) == reader->raw.length ? (size_t)(last + 1 - bytes) : 0;
}

static bool decode(us_script_reader *reader, size_t size, us_exception **error)
{
    char *name = reader->line_number ? us_format("%s, after line %zu", reader->name, reader->line_number)
                                     : us_strdup(reader->name);
    us_free(reader->text);
    reader->text = us_text_decode(us_text_string(&reader->raw), size, name, error);
    reader->offset = 0;
    us_text rest = {0};
    us_text_add_bytes(&rest, us_text_string(&reader->raw) + size, reader->raw.length - size);
    us_text_free(&reader->raw);
    reader->raw = rest;
    us_free(name);
    return reader->text != NULL;
}

static bool has_stopped(const us_device *device)
{
    return device && !us_device_is_running(device);
}

static bool refill(us_script_reader *reader, const us_device *device, us_exception **error)
{
    do {
        if (has_stopped(device) || (input_is_ready(POLL_MILLISECONDS) && !read_block(reader, error)))
            return false;
    } while (reader->streaming && !whole_lines(reader));
    return decode(reader, whole_lines(reader), error);
}

bool us_script_reader_open(us_script_reader *reader, const char *path, us_exception **error)
{
    if (!us_streq(path, "-")) {
        *reader = (us_script_reader){.name = path, .text = us_file_read_text(path, error)};
        return reader->text != NULL;
    }
    *reader = (us_script_reader){.name = "standard input", .streaming = true};
    if (lseek(STDIN_FILENO, 0, SEEK_CUR) < 0 && errno == ESPIPE)
        return true;
    while (reader->streaming) {
        if (!read_block(reader, error))
            return false;
    }
    return decode(reader, reader->raw.length, error);
}

static bool add_line(us_script_reader *reader, const us_device *device, us_text *line, us_exception **error)
{
    while (!reader->text || !reader->text[reader->offset]) {
        if (!reader->streaming || !refill(reader, device, error))
            return false;
    }
    const char *start = reader->text + reader->offset;
    const size_t length = strcspn(start, "\n");
    us_text_add_bytes(line, start, length);
    reader->offset += length + (start[length] == '\n');
    reader->line_number++;
    return true;
}

char *us_script_reader_next(us_script_reader *reader, const us_device *device, us_exception **error)
{
    us_text line = {0};
    if (has_stopped(device) || !add_line(reader, device, &line, error))
        return NULL;
    char quote = 0;
    for (size_t last = 0;
         line.length <= US_MAX_TEXT_FILE && us_script_continues(line.bytes + last, &quote);) {
        last = --line.length;
        line.bytes[last] = '\0';
        add_line(reader, device, &line, error);
    }
    if (!*error)
        return us_text_take(&line);
    us_text_free(&line);
    return NULL;
}

void us_script_reader_close(us_script_reader *reader)
{
    us_free(reader->text);
    us_text_free(&reader->raw);
}
