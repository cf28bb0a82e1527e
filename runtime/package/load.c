#include "package/reader.h"

#include "package/bounds.h"
#include "package/folder.h"

us_package *us_package_parse(const char *text, const char *file, const us_profile *profile, us_exception **error)
{
    us_reader reader;
    us_reader_init(&reader, file, profile, NULL);
    us_xml xml = {.file = file, .arena = &reader.scratch};
    if (us_xml_parse_text(&xml, text, &reader.failure))
        us_read_manifest(&reader, &xml);
    return us_reader_finish(&reader, error);
}

us_package *us_package_load(const char *path, const us_profile *profile, const us_package_options *options, us_exception **error)
{
    us_reader reader;
    us_reader_init(&reader, path, profile, options);
    const bool is_folder = us_is_folder(path);
    char *file = is_folder ? us_path_join(path, "AndroidManifest.xml") : us_strdup(path);
    char *text = us_file_read_text(file, &reader.failure);
    us_xml xml = {.file = file, .arena = &reader.scratch};
    if (text && us_xml_parse_text(&xml, text, &reader.failure))
        us_read_manifest(&reader, &xml);
    us_strings sources = {0};
    if (is_folder)
        us_folder_list(path, "*.c", &sources, &reader.failure);
    US_EACH (source, sources)
        US_PUSH(reader.package->sources, us_reader_keep(&reader, *source));
    us_strings_free(&sources);
    us_free(text);
    us_free(file);
    return us_reader_finish(&reader, error);
}
