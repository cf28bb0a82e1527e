/* The lines of a script, from a file or from standard input. */
#ifndef US_CLI_SCRIPT_READER_H
#define US_CLI_SCRIPT_READER_H

#include "base/text.h"
#include "device/device.h"

typedef struct us_script_reader {
    const char *name;
    size_t line_number; /* of the line that was read last */
    char *text;         /* decoded */
    size_t offset;
    us_text raw; /* what came after `text` */
    bool streaming;
} us_script_reader;

/* "-" is standard input. A file is read whole at once, and a pipe as its lines come. */
bool us_script_reader_open(us_script_reader *reader, const char *path, us_exception **error);

/* A new string, with continued lines joined. NULL at the end, on failure, and once `device`, if any, has
 * stopped. */
char *us_script_reader_next(us_script_reader *reader, const us_device *device, us_exception **error);

void us_script_reader_close(us_script_reader *reader);

#endif
