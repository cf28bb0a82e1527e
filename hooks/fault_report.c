#include "hooks/fault_report.h"

#include "hooks/library.h"
#include "hooks/loader/module.h"
#include "hooks/plugin.h"
#include "hooks/point.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { HOST_FRAMES_SHOWN = 8, MODULE_FRAMES_SHOWN = 16, PLACE_SIZE = 512 };

typedef struct writer {
    char *cursor, *end;
} writer;

US_PRINTF(2, 3) static void append(writer *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(out->cursor, (size_t)(out->end - out->cursor), format, arguments);
    va_end(arguments);
    out->cursor += strlen(out->cursor);
}

static const us_module *module_of(const us_frame *frame)
{
    const us_module *module = us_module_at(frame->address);
    us_library library;
    if (module || !us_library_at(frame->address, &library))
        return module;
    for (module = us_modules(); module; module = module->earlier)
        if (module->library && module->library_base == library.base)
            break;
    return module;
}

/* Whoever built a plugin as a library has binutils, which reads its DWARF. */
static bool ask_addr2line(const us_library *library, uintptr_t address, char place[PLACE_SIZE])
{
    char offset[24];
    snprintf(offset, sizeof offset, "%#" PRIxPTR, address - library->base);
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    /* fork() would take locks that the failed code may hold. */
    const pid_t child = (pid_t)syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);
    if (child == 0) {
        const int file = open(library->path, O_RDONLY);
        if (file >= 0 && dup2(file, STDIN_FILENO) >= 0 && dup2(ends[1], STDOUT_FILENO) >= 0 &&
            close(STDERR_FILENO) == 0)
            execlp("addr2line", "addr2line", "-e", "/proc/self/fd/0", offset, (char *)NULL);
        _exit(1);
    }
    close(ends[1]);
    const ssize_t length = child > 0 ? read(ends[0], place, PLACE_SIZE - 1) : 0;
    close(ends[0]);
    if (child > 0)
        waitpid(child, NULL, 0);
    if (length <= 0 || place[0] == '?')
        return false;
    place[length] = '\0';
    char *line = strrchr(place, ':');
    const size_t digits = line ? strspn(line + 1, "0123456789") : 0;
    if (digits > 0)
        line[1 + digits] = '\0';
    return digits > 0;
}

static void find_place(const us_frame *frame, const us_module *module, char place[PLACE_SIZE])
{
    const char *file = NULL;
    unsigned line = 0;
    us_library library;
    if (module && module->code &&
        us_object_line(module->image, frame->address - (uintptr_t)module->code, &file, &line))
        snprintf(place, PLACE_SIZE, "%s:%u", file, line);
    else if (!us_library_at(frame->address, &library))
        snprintf(place, PLACE_SIZE, "%#" PRIxPTR, frame->address);
    else if (!module || !ask_addr2line(&library, frame->address, place))
        snprintf(place, PLACE_SIZE, "%s+%#" PRIxPTR, library.name, frame->address - library.base);
}

bool us_module_place(uintptr_t address, char *place, size_t capacity)
{
    const us_frame frame = {.address = address};
    const us_module *module = module_of(&frame);
    char found[PLACE_SIZE];
    if (module) {
        find_place(&frame, module, found);
        snprintf(place, capacity, "%s", found);
    }
    return module;
}

static void write_frame(writer *out, const us_frame *frame, const us_module *module)
{
    char name[128] = "?", place[PLACE_SIZE];
    us_function_name_at(frame->address, name, sizeof name);
    find_place(frame, module, place);
    append(out, "\n    at %s (%s)", name, place);
    if (frame->repeats > 1)
        append(out, ", %zu times", frame->repeats);
}

static void write_chain(writer *out, const us_point *point, const us_hook *running)
{
    append(out, "\n    hook point: %s\n    chain: ", point->name);
    bool in_chain = false;
    for (const us_link *link = point->chain; link; link = link->inner)
        in_chain |= link->hook == running;
    if (!in_chain) /* a proxy, an override, or a hook that has removed itself */
        append(out, "[%s] -> ", running->plugin->name);
    for (const us_link *link = point->chain; link; link = link->inner)
        if (!link->hook->plugin->hidden)
            append(out, link->hook == running ? "[%s] -> " : "%s -> ", link->hook->plugin->name);
    append(out, "original");
}

/* A typed hook leaves no record but its own frame. */
static void write_innermost_hook(writer *out, const us_backtrace *trace)
{
    uintptr_t closure_frame = UINTPTR_MAX;
    const us_closure *closure = us_closure_innermost(trace->frames[0].stack, &closure_frame);
    for (const us_frame *frame = trace->frames; frame < trace->frames + trace->count; frame++) {
        const us_link *link = us_link_of_function((us_function)frame->function);
        if (link && !link->hook->plugin->hidden && frame->stack < closure_frame) {
            write_chain(out, link->point, link->hook);
            return;
        }
    }
    if (closure)
        write_chain(out, closure->point, closure->hook);
}

static size_t first_frame_of_module(const us_backtrace *trace)
{
    size_t index = 0;
    while (index < trace->count && !module_of(&trace->frames[index]))
        index++;
    return index;
}

bool us_backtrace_start_at_module(us_backtrace *trace)
{
    const size_t first = first_frame_of_module(trace);
    trace->count -= first;
    memmove(trace->frames, trace->frames + first, trace->count * sizeof *trace->frames);
    return trace->count > 0;
}

void us_fault_report_write(char *report, size_t capacity, const char *fault, const us_backtrace *trace)
{
    writer out = {report, report + capacity};
    append(&out, "%s", fault);
    const size_t culprit = first_frame_of_module(trace);
    if (culprit < trace->count) {
        char place[PLACE_SIZE];
        const us_module *module = module_of(&trace->frames[culprit]);
        find_place(&trace->frames[culprit], module, place);
        append(&out, " in %s at %s", module->name, place);
    }
    for (size_t i = 0; i < culprit && i < HOST_FRAMES_SHOWN; i++)
        write_frame(&out, &trace->frames[i], NULL);
    for (size_t i = culprit, shown = 0; i < trace->count && shown < MODULE_FRAMES_SHOWN; i++) {
        const us_module *module = module_of(&trace->frames[i]);
        if (module) {
            write_frame(&out, &trace->frames[i], module);
            shown++;
        }
    }
    write_innermost_hook(&out, trace);
}
