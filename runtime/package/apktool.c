/* What apktool takes out of a manifest and writes to apktool.yml. */
#include "package/loader.h"

#include "base/file.h"

/* The value of the first line `  key: 'value'`. Those that are read occur once in the file. */
static const char *yaml_value(us_reader *reader, const char *text, const char *key)
{
    const char *line = strstr(text, key);
    if (!line)
        return NULL;
    const char *start = line + strlen(key);
    start += strspn(start, " '\"");
    size_t length = strcspn(start, "\n");
    while (length && strchr(" '\"", start[length - 1]))
        length--;
    const char *value = us_reader_scratch(reader, start, length);
    return length && !us_streq(value, "null") ? value : NULL;
}

void us_read_apktool_settings(us_reader *reader, const char *folder)
{
    const char *path = us_reader_path(reader, folder, "apktool.yml");
    char *text = us_is_file(path) ? us_file_read_text(path, &reader->failure) : NULL;
    if (!text)
        return;
    us_build_settings *build = &reader->build;
    build->decoded = true;
    build->min_sdk = yaml_value(reader, text, " minSdkVersion:");
    build->target_sdk = yaml_value(reader, text, " targetSdkVersion:");
    build->version_code = yaml_value(reader, text, " versionCode:");
    build->version_name = yaml_value(reader, text, " versionName:");
    us_free(text);
}
