/*
 * Compiling with libtcc. A source can make it exit, hang or crash, so it runs in a child process, which
 * hands back an object that it has already linked once on trial.
 */
#include "hooks/loader/module.h"
#include "hooks/loader/trial.h"

#include <errno.h>
#include <libgen.h>
#include <libtcc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct job {
    const char *const *file_names, *const *texts, *const *include_folders;
    size_t count;
    char object_path[32];
    us_trial *trial;
} job;

/* From "In file included from a.c:1:\nb.h:2: error: cause", keeps "b.h:2: cause". */
static void keep_first_error(void *data, const char *message)
{
    const job *work = data;
    char *const error = work->trial->error;
    if (error[0])
        return;
    while (strncmp(message, "In file included from ", 22) == 0 && strchr(message, '\n'))
        message = strchr(message, '\n') + 1;
    const char *label = strstr(message, ": error: ");
    const char *cause = label ? label + strlen(": error: ") : message;
    if (label && strncmp(message, "tcc:", 4) != 0)
        snprintf(error, sizeof work->trial->error, "%.*s: %s", (int)(label - message), message, cause);
    else
        snprintf(error, sizeof work->trial->error, "%s: %s", work->trial->file, cause);
}

static char *with_file_name(const char *preamble, const char *file_name, const char *text)
{
    char *source = NULL;
    size_t length = 0;
    FILE *out = us_engine_allocated(open_memstream(&source, &length));
    fprintf(out, "%s\n#line 1 \"", preamble);
    for (; *file_name; file_name++)
        fprintf(out, strchr("\"\\\n", *file_name) ? "\\%03o" : "%c", *file_name);
    fprintf(out, "\"\n%s", text);
    fclose(out);
    return source;
}

static bool write_object(job *work)
{
    TCCState *state = us_engine_allocated(tcc_new());
    tcc_set_error_func(state, work, keep_first_error);
    tcc_set_options(state, "-g -std=c11 -Wall -Werror");
    tcc_set_output_type(state, TCC_OUTPUT_OBJ);
    tcc_define_symbol(state, "__STDC_NO_VLA__", "1"); /* it cannot read those in <regex.h>'s prototypes */
    /* libtcc records lines only for expressions, so a report would miss that of an empty `for (;;)`. */
    tcc_define_symbol(state, "for", "if (0); else for");
    for (const char *const *folder = work->include_folders; folder && *folder; folder++) {
        tcc_add_include_path(state, us_engine_format("%s/understudy/tcc", *folder));
        tcc_add_include_path(state, *folder);
    }
    for (size_t i = 0; i < work->count; i++) {
        work->trial->file = work->file_names[i];
        tcc_add_include_path(state, dirname(us_engine_format("%s", work->file_names[i])));
        const char *anchor = i == 0 ? "void " US_MODULE_ANCHOR "(void) {}" : "";
        if (tcc_compile_string(state, with_file_name(anchor, work->file_names[i], work->texts[i])) != 0)
            return false;
    }
    work->trial->file = work->file_names[0];
    return tcc_output_file(state, work->object_path) == 0 && !work->trial->error[0];
}

static bool link_on_trial(const job *work)
{
    const us_elf object = us_elf_map(work->object_path);
    if (object.bytes && us_module_load("trial", object.bytes, object.size, NULL))
        return true;
    char symbol[256];
    const char *file = work->file_names[0];
    unsigned line = 1;
    uint64_t offset = 0;
    if (sscanf(us_hook_error(), "undefined symbol '%255[^']", symbol) == 1 &&
        us_object_first_use(object, symbol, &offset))
        us_object_line(object, offset, &file, &line);
    snprintf(work->trial->error, sizeof work->trial->error, "%s:%u: %s", file, line, us_hook_error());
    return false;
}

static bool attempt(us_trial *trial, void *data)
{
    job *work = data;
    work->trial = trial;
    return write_object(work) && link_on_trial(work);
}

us_module *us_module_compile(const char *name, const char *const *file_names, const char *const *texts,
                             size_t count, const char *const *include_folders, char **error)
{
    const int file = count ? memfd_create("object", MFD_CLOEXEC) : -1;
    if (file < 0) {
        us_engine_fail(US_EINVALID, "%s: %s", name,
                       count ? strerror(errno) : "there is no source to compile");
        return us_engine_export_error(error);
    }
    job work = {.file_names = file_names, .texts = texts, .include_folders = include_folders, .count = count};
    snprintf(work.object_path, sizeof work.object_path, "/proc/self/fd/%d", file);
    us_module *module = NULL;
    if (us_trial_run("the compiler", file_names[0], attempt, &work)) {
        const us_elf object = us_elf_map(work.object_path);
        module = us_module_load(name, object.bytes ? (const void *)object.bytes : "", object.size, NULL);
        us_elf_unmap(object);
    }
    close(file);
    return module ? module : us_engine_export_error(error);
}
