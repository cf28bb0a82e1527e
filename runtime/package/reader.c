#include "package/reader.h"

#include "package/bounds.h"

enum { LONGEST_REMARK = 2000 };

void us_reader_init(us_reader *reader, const char *code_path, const us_profile *profile,
                    const us_package_options *options)
{
    static const us_package_options defaults = {0};
    *reader = (us_reader){
        .profile = profile, .options = options ? options : &defaults, .package = US_NEW(us_package)};
    reader->package->profile = profile;
    reader->resources.arena = &reader->scratch;
    reader->resources.level = reader->options->default_resources ? 0 : profile->api;
    reader->file = reader->package->code_path = us_reader_keep(reader, code_path);
}

us_package *us_reader_finish(us_reader *reader, us_exception **error)
{
    us_resources_free(&reader->resources);
    us_map_free(&reader->build.placeholders);
    us_map_free(&reader->said);
    us_map_free(&reader->activities);
    us_map_free(&reader->waiting);
    us_map_free(&reader->themes);
    us_text_free(&reader->missing_themes);
    us_arena_free(&reader->scratch);
    if (!reader->failure)
        return reader->package;
    us_package_free(reader->package);
    if (error && !*error)
        *error = reader->failure;
    else
        us_exception_free(reader->failure);
    return NULL;
}

static char *locate(const us_reader *reader, const us_xml_element *element, char *message)
{
    const char *cut = strlen(message) > LONGEST_REMARK ? "..." : "";
    char *line = element
                     ? us_format("%s:%d: %.*s%s", reader->file, element->line, LONGEST_REMARK, message, cut)
                     : us_format("%s: %.*s%s", reader->file, LONGEST_REMARK, message, cut);
    us_free(message);
    return line;
}

void us_reader_fail(us_reader *reader, const us_xml_element *element, const char *format, ...)
{
    if (reader->failure)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *line = locate(reader, element, us_vformat(format, arguments));
    va_end(arguments);
    us_fail(&reader->failure, US_IO_EXCEPTION, "%s", line);
    us_free(line);
}

void us_reader_refuse(us_reader *reader, const us_xml_element *element, const char *code, const char *format,
                      ...)
{
    if (reader->failure)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *message = us_vformat(format, arguments);
    va_end(arguments);
    char *line = locate(reader, element, us_format("%s: %s", code, message));
    reader->failure =
        us_exception_new(US_PACKAGE_REFUSED, us_exception_new(code, NULL, "%s", message), "%s", line);
    us_free(line);
    us_free(message);
}

US_PRINTF(5, 0)
static void remark(us_reader *reader, us_names *remarks, const us_xml_element *element, const char *subject,
                   const char *format, va_list arguments)
{
    if (reader->failure || remarks->count > US_MAX_WARNINGS ||
        (subject && us_map_get(&reader->said, subject)))
        return;
    if (subject)
        us_map_put(&reader->said, us_arena_strdup(&reader->scratch, subject), reader);
    char *line = remarks->count < US_MAX_WARNINGS
                     ? locate(reader, element, us_vformat(format, arguments))
                     : locate(reader, NULL, us_format("only the first %d are shown", US_MAX_WARNINGS));
    US_PUSH(*remarks, us_reader_keep(reader, line));
    us_free(line);
}

void us_reader_warn(us_reader *reader, const us_xml_element *element, const char *subject, const char *format,
                    ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark(reader, &reader->package->warnings, element, subject, format, arguments);
    va_end(arguments);
}

void us_reader_note(us_reader *reader, const us_xml_element *element, const char *subject, const char *format,
                    ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark(reader, &reader->package->notes, element, subject, format, arguments);
    va_end(arguments);
}

bool us_reader_spend(us_reader *reader, size_t size)
{
    reader->spent += size;
    if (reader->spent > US_MAX_VALUES)
        us_reader_fail(reader, NULL, "its values expand past the limit of %zu MiB", US_MAX_VALUES / US_MIB);
    return !reader->failure;
}

const char *us_reader_scratch(us_reader *reader, const char *text, size_t length)
{
    return memcpy(us_arena_alloc(&reader->scratch, length + 1), text, length);
}

const char *us_reader_path(us_reader *reader, const char *folder, const char *name)
{
    char *path = us_path_join(folder, name);
    const char *kept = us_reader_spend(reader, strlen(path)) ? us_arena_strdup(&reader->scratch, path) : "";
    us_free(path);
    return kept;
}

const char *us_reader_keep(us_reader *reader, const char *text)
{
    if (!text)
        return NULL;
    return us_reader_spend(reader, strlen(text)) ? us_arena_strdup(&reader->package->arena, text) : "";
}

const char *us_reader_keep_format(us_reader *reader, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = us_vformat(format, arguments);
    va_end(arguments);
    const char *kept = us_reader_keep(reader, text);
    us_free(text);
    return kept;
}

const char *us_reader_keep_joined(us_reader *reader, const char *left, char separator, const char *right)
{
    const size_t size = strlen(left) + strlen(right) + 2;
    if (!us_reader_spend(reader, size))
        return "";
    char *kept = us_arena_alloc(&reader->package->arena, size);
    char *end = stpcpy(kept, left);
    *end = separator;
    stpcpy(end + 1, right);
    return kept;
}
