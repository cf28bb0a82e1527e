#include "fuzz/findings/folder.h"

#include "base/file.h"
#include "fuzz/findings/writers.h"
#include "report/trace_format.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define RECORD "findings.jsonl"
#define SCRIPTS "scripts"
#define EARLIER "earlier"
#define PARTIAL ".partial"

static void write_record(const us_results *results, us_text *out);

static const struct {
    const char *name;
    void (*write)(const us_results *results, us_text *out);
} files[] = {{"summary.json", us_results_write_json},
             {"findings.sarif", us_results_write_sarif},
             {"index.html", us_results_write_html},
             {SCRIPTS, NULL},
             {RECORD, write_record}};

enum { FILE_COUNT = sizeof files / sizeof *files };

struct us_finding_folder {
    char *path;
    const us_results *results;
    int descriptor, record;
    us_exception *failure;
};

static bool fail(us_finding_folder *folder, const char *name)
{
    return us_fail(&folder->failure, US_IO_EXCEPTION, "%s%s%s: cannot write: %s", folder->path,
                   name ? "/" : "", name ? name : "", strerror(errno));
}

static bool write_whole(int descriptor, const us_text *text)
{
    for (size_t done = 0; done < text->length;) {
        const ssize_t written = write(descriptor, text->bytes + done, text->length - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

/* Frees `text`. A reader never sees half of the file. */
static bool put_file(us_finding_folder *folder, const char *name, us_text *text)
{
    const int file =
        openat(folder->descriptor, PARTIAL, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    bool written = (file >= 0 && write_whole(file, text)) || fail(folder, name);
    if (file >= 0 && close(file) != 0)
        written = fail(folder, name);
    if (written && renameat(folder->descriptor, PARTIAL, folder->descriptor, name) != 0)
        written = fail(folder, name);
    if (!written)
        unlinkat(folder->descriptor, PARTIAL, 0);
    us_text_free(text);
    return written;
}

/* Takes over `object`. */
static void add_json_line(us_text *out, json_t *object)
{
    us_text_add_json(out, object);
    us_text_add_char(out, '\n');
    json_decref(object);
}

static void write_record(const us_results *results, us_text *out)
{
    add_json_line(out, us_results_head_to_json(results));
    US_EACH(finding, results->findings.list)
        add_json_line(out, us_finding_to_json(*finding));
}

static bool append(us_finding_folder *folder, json_t *object)
{
    us_text line = {0};
    add_json_line(&line, object);
    if (!folder->failure && !write_whole(folder->record, &line))
        fail(folder, RECORD);
    us_text_free(&line);
    return !folder->failure;
}

static bool put_script(us_finding_folder *folder, const us_finding *finding)
{
    if (!finding->intent)
        return true;
    us_text script = {0};
    char *name = us_finding_script_name(finding);
    us_finding_write_script(folder->results, finding, &script);
    const bool written = put_file(folder, name, &script);
    us_free(name);
    return written;
}

static bool make_folders(char *path)
{
    for (char *slash = strchr(path + (*path == '/'), '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    return mkdir(path, 0777) == 0 || errno == EEXIST;
}

static bool holds(const us_finding_folder *folder, const char *name)
{
    struct stat status;
    return fstatat(folder->descriptor, name, &status, AT_SYMLINK_NOFOLLOW) == 0;
}

static bool set_earlier_aside(us_finding_folder *folder)
{
    char place[32];
    mkdirat(folder->descriptor, EARLIER, 0777);
    for (unsigned number = 1;; number++) {
        snprintf(place, sizeof place, EARLIER "/%u", number);
        if (mkdirat(folder->descriptor, place, 0777) == 0)
            break;
        if (errno != EEXIST)
            return fail(folder, place);
    }
    for (size_t i = 0; i < FILE_COUNT && !folder->failure; i++) {
        char *moved = us_path_join(place, files[i].name);
        if (renameat(folder->descriptor, files[i].name, folder->descriptor, moved) != 0 && errno != ENOENT)
            fail(folder, moved);
        us_free(moved);
    }
    return !folder->failure;
}

static bool make_room(us_finding_folder *folder)
{
    if (holds(folder, RECORD))
        return set_earlier_aside(folder);
    for (size_t i = 0; i < FILE_COUNT; i++) {
        if (holds(folder, files[i].name))
            return us_fail(&folder->failure, US_IO_EXCEPTION,
                           "%s: holds %s, which no campaign wrote; name another folder", folder->path,
                           files[i].name);
    }
    return true;
}

static bool prepare(us_finding_folder *folder)
{
    if (make_folders(folder->path))
        folder->descriptor = open(folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder->descriptor < 0)
        return fail(folder, NULL);
    if (flock(folder->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return us_fail(&folder->failure, US_IO_EXCEPTION,
                       "%s: another campaign is writing here; give each a folder of its own", folder->path);
    if (!make_room(folder))
        return false;
    us_text record = {0};
    write_record(folder->results, &record);
    if (!put_file(folder, RECORD, &record))
        return false;
    folder->record = openat(folder->descriptor, RECORD, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (folder->record < 0)
        return fail(folder, RECORD);
    if (mkdirat(folder->descriptor, SCRIPTS, 0777) != 0)
        return fail(folder, SCRIPTS);
    US_EACH(finding, folder->results->findings.list) {
        if (!put_script(folder, *finding))
            return false;
    }
    return true;
}

static bool release(us_finding_folder *folder, us_exception **error)
{
    const bool sound = !folder->failure;
    if (!sound)
        us_fail(error, US_IO_EXCEPTION, "%s", us_exception_message(folder->failure));
    if (folder->record >= 0)
        close(folder->record);
    if (folder->descriptor >= 0)
        close(folder->descriptor);
    us_exception_free(folder->failure);
    us_free(folder->path);
    us_free(folder);
    return sound;
}

us_finding_folder *us_finding_folder_open(const char *path, const us_results *results, us_exception **error)
{
    us_finding_folder *folder = US_NEW(us_finding_folder);
    *folder = (us_finding_folder){us_strdup(path), results, -1, -1, NULL};
    if (prepare(folder))
        return folder;
    release(folder, error);
    return NULL;
}

bool us_finding_folder_add(us_finding_folder *folder, const us_finding *finding)
{
    return append(folder, us_finding_to_json(finding)) && put_script(folder, finding);
}

bool us_finding_folder_note_runs(us_finding_folder *folder)
{
    return append(folder, json_pack("{sI}", "runs", (json_int_t)us_results_runs(folder->results)));
}

bool us_finding_folder_close(us_finding_folder *folder, us_exception **error)
{
    for (size_t i = 0; i < FILE_COUNT; i++) {
        us_text text = {0};
        if (!files[i].write)
            continue;
        files[i].write(folder->results, &text);
        put_file(folder, files[i].name, &text);
    }
    return release(folder, error);
}

static bool read_line(us_results *results, const json_t *line, us_exception **error)
{
    if (!results->shares.count)
        return us_results_head_from_json(results, line, error);
    const json_t *runs = json_object_get(line, "runs");
    if (json_integer_value(runs) > 0)
        results->shares.items[0].runs = (uint64_t)json_integer_value(runs);
    if (runs)
        return true;
    us_finding *finding = us_finding_from_json(line, error);
    if (finding)
        us_findings_add(&results->findings, finding);
    return finding;
}

static bool read_record(const char *name, const char *text, us_results *results, us_exception **error)
{
    us_exception *fault = NULL;
    size_t number = 0;
    for (const char *end; *text && !fault; text = end + (*end == '\n')) {
        end = strchrnul(text, '\n');
        number++;
        if (text + strspn(text, " \t") == end)
            continue;
        json_t *line = json_loadb(text, (size_t)(end - text), JSON_ALLOW_NUL, NULL);
        /* A kill can cut the last line short. */
        if (line || *end)
            read_line(results, line, &fault);
        json_decref(line);
    }
    const bool read = !fault && results->shares.count;
    if (fault)
        us_fail(error, US_IO_EXCEPTION, "%s:%zu: %s", name, number, us_exception_message(fault));
    else if (!read)
        us_fail(error, US_IO_EXCEPTION, "%s: holds no campaign", name);
    us_exception_free(fault);
    return read;
}

bool us_finding_folder_read(const char *path, us_results *results, us_exception **error)
{
    char *name = us_is_folder(path) ? us_path_join(path, RECORD) : us_strdup(path);
    us_text bytes = {0};
    char *text = us_file_read(name, 1024 * US_MIB, &bytes, error)
                     ? us_text_decode(us_text_string(&bytes), bytes.length, name, error)
                     : NULL;
    us_text_free(&bytes);
    const bool read = text && read_record(name, text, results, error);
    us_free(text);
    us_free(name);
    return read;
}
