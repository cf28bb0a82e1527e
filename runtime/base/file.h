/* Reading files within limits. Each failure is one line that starts with the file's name. */
#ifndef US_BASE_FILE_H
#define US_BASE_FILE_H

#include "base/text.h"

#include <understudy/exception.h>

#define US_MIB ((size_t)1 << 20)
#define US_MAX_TEXT_FILE (16 * US_MIB) /* a manifest, a script, a C file */

/* Replaces `content` with the bytes of a file or a pipe. It is left empty on failure. */
bool us_file_read(const char *path, size_t limit, us_text *content, us_exception **error);

/* A new string: the file, of at most US_MAX_TEXT_FILE bytes, through us_text_decode(). */
char *us_file_read_text(const char *path, us_exception **error);

/*
 * A new string: text as people save it, in UTF-8 with LF line ends and no byte-order mark. UTF-16 and UTF-32
 * are recognised. Other encodings must be declared, by XML's declaration or by `coding: NAME` in the first
 * two lines. `name` is for messages.
 */
char *us_text_decode(const void *bytes, size_t size, const char *name, us_exception **error);

bool us_is_folder(const char *path);
bool us_is_file(const char *path); /* a regular one */
char *us_path_join(const char *folder, const char *name);

#endif
