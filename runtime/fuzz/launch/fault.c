/* Reads the reports of hooks/fault_report.c: "WHAT in MODULE at FILE:LINE", then "at FUNCTION (PLACE)" lines.
 */
#include "fuzz/launch/fault.h"

#include "content/json_fields.h"

#include <ctype.h>
#include <stdlib.h>

#define FRAME "\n    at "

/* Addresses and identity hashes differ from one process to the next. */
static char *without_addresses(const char *text, size_t length)
{
    us_text plain = {0};
    for (size_t at = 0; at < length;) {
        const size_t opening = us_starts_with(text + at, "0x") ? 2 : text[at] == '@';
        const size_t digits = opening ? strspn(text + at + opening, "0123456789abcdef") : 0;
        if (digits > 6) {
            us_text_printf(&plain, "%.*s...", (int)opening, text + at);
            at += opening + digits;
        } else {
            us_text_add_char(&plain, text[at++]);
        }
    }
    return us_text_take(&plain);
}

static void locate(us_fault *fault, const char *place)
{
    const char *colon = strrchr(place, ':');
    if (!colon || !isdigit((unsigned char)colon[1]))
        return;
    fault->file = us_strndup(place, (size_t)(colon - place));
    fault->line = (int32_t)strtol(colon + 1, NULL, 10);
}

/* Folders are left out of a place, so that shards on other machines agree on it. */
static const char *last_name(const char *path)
{
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

static void read_signal(us_fault *fault, const char *report, const char *suspect)
{
    for (const char *line = report, *end; *line; line = end + (*end == '\n')) {
        end = strchrnul(line, '\n');
        US_PUSH(fault->report, without_addresses(line, (size_t)(end - line)));
    }
    fault->topic = "signal";
    fault->summary = us_strdup(fault->report.items[0]);
    const char *module = strstr(fault->summary, " in "), *place = module ? strstr(module, " at ") : NULL;
    if (!place) {
        fault->place = us_format("crash %.7s %s", report, suspect);
        return;
    }
    locate(fault, place + strlen(" at "));
    /* A stack overflows at any line of the recursion. */
    const bool overflow = strstr(fault->summary, "(stack overflow)");
    fault->place = overflow ? us_format("overflow %s", suspect)
                            : us_format("crash%.*s %s", (int)(place - module), module, last_name(place));
}

/* The classes of an exception and its causes, without the messages, which may quote the intent. */
static char *classes_in(const char *text)
{
    us_text classes = {0};
    for (const char *word = text; *word; word += strspn(word, " ")) {
        const size_t length = strcspn(word, " ");
        char *name = us_strndup(word, length - (word[length - 1] == ':'));
        if (word == text || us_ends_with(name, "Exception") || us_ends_with(name, "Error"))
            us_text_printf(&classes, "%s ", name);
        us_free(name);
        word += length;
    }
    return us_text_take(&classes);
}

void us_fault_of_crash(us_fault *fault, const char *reason, const us_sightings *sightings,
                       const char *suspect)
{
    if (us_starts_with(reason, "SIG")) {
        read_signal(fault, reason, suspect);
        return;
    }
    fault->topic = "exception";
    US_PUSH(fault->report, without_addresses(reason, strlen(reason)));
    if (*sightings->thrown && strstr(reason, sightings->thrown)) {
        char *thrown = without_addresses(sightings->thrown, strlen(sightings->thrown));
        fault->summary = us_format("%s, thrown at %s", thrown, sightings->thrown_at);
        fault->place = us_format("throw %s %s %.*s", sightings->thrown_class, last_name(sightings->thrown_at),
                                 (int)strcspn(suspect, "/"), suspect);
        locate(fault, sightings->thrown_at);
        us_free(thrown);
        return;
    }
    char *classes = classes_in(reason);
    fault->summary = us_strdup(fault->report.items[0]);
    fault->place = us_format("throw %s%s", classes, suspect);
    us_free(classes);
}

/*
 * A loop is caught at any of its lines, and in any function that it calls. What is steady is the outermost
 * frame in the culprit's folder: the callback, without any plugin's hook around it.
 */
static const char *steady_frame(const char *stack)
{
    const char *culprit = us_starts_with(stack, "stuck in ") ? strstr(stack, " at ") : NULL;
    if (!culprit)
        return NULL;
    char *place = us_strndup(culprit + strlen(" at "), strcspn(culprit + strlen(" at "), "\n"));
    char *opening = us_format(" (%.*s", (int)(last_name(place) - place), place);
    const char *frame = NULL;
    for (const char *at = strstr(stack, FRAME); at; at = strstr(at + 1, FRAME)) {
        if (us_starts_with(strstr(at, " ("), opening))
            frame = at + strlen(FRAME);
    }
    us_free(opening);
    us_free(place);
    return frame;
}

void us_fault_of_exit(us_fault *fault, const char *suspect)
{
    fault->topic = "exit";
    fault->summary = us_strdup("the process ended");
    fault->place = us_format("exit %s", suspect);
}

void us_fault_of_hang(us_fault *fault, const char *reason, const char *suspect)
{
    const char *stack = strchr(reason, '\n');
    const char *frame = stack ? steady_frame(stack + 1) : NULL;
    const char *opening = frame ? strstr(frame, " (") : NULL;
    fault->is_hang = true;
    fault->topic = "anr";
    if (!opening) {
        fault->summary = us_strdup("the app is not responding");
        fault->place = us_format("hang %s", suspect);
        return;
    }
    char *function = us_strndup(frame, (size_t)(opening - frame));
    char *place = us_strndup(opening + 2, strcspn(opening + 2, "\n"));
    locate(fault, place);
    fault->line = 0;
    fault->summary = us_format("%s%s%s does not return", function, fault->file ? " in " : "",
                               fault->file ? fault->file : "");
    fault->place = us_format("hang %s %s %.*s", function, fault->file ? last_name(fault->file) : "",
                             (int)strcspn(suspect, "/"), suspect);
    us_free(function);
    us_free(place);
}

us_finding *us_fault_to_finding(const us_fault *fault, const us_component *component)
{
    us_finding *finding =
        us_finding_new(fault->is_hang ? US_FINDING_HANG : US_FINDING_CRASH, fault->place, component, NULL);
    us_finding_describe(finding, fault->topic, 0, us_strdup(fault->summary));
    if (fault->file) {
        us_set_string(&finding->file, fault->file);
        finding->line = fault->line;
    }
    us_json_set_strings(finding->details, "report", &fault->report);
    return finding;
}

void us_fault_release(us_fault *fault)
{
    us_free(fault->place);
    us_free(fault->summary);
    us_free(fault->file);
    us_strings_free(&fault->report);
    *fault = (us_fault){0};
}
