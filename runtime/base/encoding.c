#include "base/file.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <string.h>
#include <strings.h>
#include <utf8proc.h>

enum { NAME_SIZE = 41, DECLARATION_REACH = 1024 };

typedef struct input {
    const char *bytes;
    size_t size;
    const char *name;
    us_exception **error;
} input;

static bool skip_mark(input *in, const char *mark, size_t length)
{
    if (in->size < length || memcmp(in->bytes, mark, length) != 0)
        return false;
    in->bytes += length;
    in->size -= length;
    return true;
}

/* What the first bytes prove, whatever a declaration says. */
static const char *evident_encoding(input *in)
{
    if (skip_mark(in, "\xff\xfe\0\0", 4))
        return "UTF-32LE";
    if (skip_mark(in, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    if (skip_mark(in, "\xff\xfe", 2))
        return "UTF-16LE";
    if (skip_mark(in, "\xfe\xff", 2))
        return "UTF-16BE";
    if (skip_mark(in, "\xef\xbb\xbf", 3))
        return "UTF-8";
    const char *first = in->bytes;
    if (in->size >= 4 && first[0] && !first[1] && first[2] && !first[3])
        return "UTF-16LE";
    if (in->size >= 4 && !first[0] && first[1] && !first[2] && first[3])
        return "UTF-16BE";
    return NULL;
}

/* Finds XML's encoding="NAME", or the `coding: NAME` of Emacs, Vim and Python. */
static bool find_declaration(const input *in, char name[NAME_SIZE])
{
    char head[DECLARATION_REACH] = {0};
    memcpy(head, in->bytes, in->size < sizeof head ? in->size : sizeof head - 1);
    char *start = head + strspn(head, " \t\r\n");
    const bool is_xml = *start == '<';
    if (is_xml && !us_starts_with(start, "<?xml"))
        return false;
    char *end = strchr(start, is_xml ? '>' : '\n');
    if (end && !is_xml)
        end = strchr(end + 1, '\n');
    if (end)
        *end = '\0';
    const char *at = strstr(start, "coding");
    if (!at)
        return false;
    at += strlen("coding");
    at += strspn(at, " \t\r\n");
    if (*at != '=' && *at != ':')
        return false;
    at += 1 + strspn(at + 1, " \t\r\n\"'");
    size_t length = 0;
    for (; length < NAME_SIZE - 1 && (isalnum((unsigned char)*at) || *at == '-' || *at == '_'); at++)
        name[length++] = *at;
    name[length] = '\0';
    return length > 0;
}

static size_t line_after(const char *text, size_t length)
{
    size_t line = 1;
    for (size_t i = 0; i < length; i++)
        line += text[i] == '\n';
    return line;
}

static size_t valid_utf8_length(const input *in)
{
    size_t at = 0;
    while (at < in->size) {
        utf8proc_int32_t code_point;
        const utf8proc_uint8_t *next = (const utf8proc_uint8_t *)in->bytes + at;
        const utf8proc_ssize_t step =
            *next < 0x80 ? 1 : utf8proc_iterate(next, (utf8proc_ssize_t)(in->size - at), &code_point);
        if (step < 1)
            break;
        at += (size_t)step;
    }
    return at;
}

/* Editors write the superset under the older name, and iconv lacks one common spelling. */
static const char *iconv_name(const char *encoding)
{
    if (strcasecmp(encoding, "GB2312") == 0)
        return "GBK";
    /* iconv's own Shift_JIS also reads a backslash as a yen sign, which Java's does not. */
    if (strcasecmp(encoding, "Shift_JIS") == 0 || strcasecmp(encoding, "Shift-JIS") == 0 ||
        strcasecmp(encoding, "SJIS") == 0)
        return "CP932";
    return strcasecmp(encoding, "latin-1") == 0 ? "ISO-8859-1" : encoding;
}

static bool convert(const input *in, const char *encoding, us_text *out)
{
    iconv_t converter = iconv_open("UTF-8", iconv_name(encoding));
    if (converter == (iconv_t)-1)
        return us_fail(in->error, US_IO_EXCEPTION, "%s: unknown encoding '%s'; save the file as UTF-8",
                       in->name, encoding);
    char *next = (char *)in->bytes;
    size_t left = in->size;
    bool valid = true;
    while (valid && left) {
        char block[4096];
        char *end = block;
        size_t room = sizeof block;
        valid = iconv(converter, &next, &left, &end, &room) != (size_t)-1 || errno == E2BIG;
        us_text_add_bytes(out, block, (size_t)(end - block));
    }
    iconv_close(converter);
    return valid || us_fail(in->error, US_IO_EXCEPTION, "%s:%zu: the text is not valid %s", in->name,
                            line_after(out->bytes, out->length), encoding);
}

/* A file whose declaration can be read as ASCII is in no wide encoding, whatever it says. */
static bool names_unicode(const char *encoding)
{
    return strncasecmp(encoding, "UTF", 3) == 0 || strncasecmp(encoding, "UCS", 3) == 0 ||
           strcasecmp(encoding, "unicode") == 0;
}

static bool to_utf8(input *in, us_text *out)
{
    const char *evident = evident_encoding(in);
    if (evident && !us_streq(evident, "UTF-8"))
        return convert(in, evident, out);
    const size_t valid = valid_utf8_length(in);
    char declared[NAME_SIZE];
    /* Text in a legacy encoding is hardly ever valid UTF-8, so such a file was saved again since. */
    if (valid == in->size || memchr(in->bytes, 0, in->size)) {
        us_text_add_bytes(out, in->bytes, in->size);
        return true;
    }
    if (!evident && find_declaration(in, declared) && !names_unicode(declared))
        return convert(in, declared, out);
    return us_fail(in->error, US_IO_EXCEPTION,
                   "%s:%zu: the text is not valid UTF-8; save it as UTF-8, or declare its encoding", in->name,
                   line_after(in->bytes, valid));
}

static void unify_line_ends(char *text)
{
    char *to = strchr(text, '\r');
    if (!to)
        return;
    for (const char *from = to; *from; from++) {
        if (*from != '\r')
            *to++ = *from;
        else if (from[1] != '\n')
            *to++ = '\n';
    }
    *to = '\0';
}

char *us_text_decode(const void *bytes, size_t size, const char *name, us_exception **error)
{
    input in = {bytes, size, name, error};
    us_text out = {0};
    bool is_text = to_utf8(&in, &out);
    if (is_text && strlen(us_text_string(&out)) != out.length)
        is_text = us_fail(error, US_IO_EXCEPTION, "%s: not a text file: it holds NUL bytes", name);
    if (!is_text) {
        us_text_free(&out);
        return NULL;
    }
    char *text = us_text_take(&out);
    unify_line_ends(text);
    return text;
}
