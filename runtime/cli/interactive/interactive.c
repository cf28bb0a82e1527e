#include "cli/interactive/interactive.h"

#include "base/file.h"
#include "cli/interactive/builtins.h"
#include "cli/interactive/completion.h"
#include "cli/interactive/libedit.h"
#include "shell/script.h"

#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { HISTORY_SIZE = 1000, MOST_LISTED = 100 };

typedef struct shell {
    const us_profile *profile;
    const us_cli_packages *packages;
    EditLine *editor;
    History *history;
    char *history_path; /* NULL if there is no place for it */
    us_text line;       /* what has been typed before a final backslash */
} shell;

static volatile sig_atomic_t line_dropped;

static shell *shell_of(EditLine *editor)
{
    void *self = NULL;
    us_libedit.el_get(editor, EL_CLIENTDATA, &self);
    return self;
}

static const char *prompt(EditLine *editor)
{
    return shell_of(editor)->line.length ? "> " : "understudy:/ $ ";
}

static void list_choices(EditLine *editor, const us_strings *choices)
{
    int columns = 80, width = 0;
    us_libedit.el_get(editor, EL_GETTC, "co", &columns, NULL);
    const size_t count = choices->count < MOST_LISTED ? choices->count : MOST_LISTED;
    for (size_t i = 0; i < count; i++)
        width = (int)strlen(choices->items[i]) + 2 > width ? (int)strlen(choices->items[i]) + 2 : width;
    const size_t across = width && columns > width ? (size_t)(columns / width) : 1;
    us_text text = {0};
    for (size_t i = 0; i < count; i++) {
        us_text_add(&text, i % across ? "" : "\n");
        us_text_add_printable(&text, choices->items[i]);
        us_text_printf(&text, "%*s", (i + 1) % across ? width - (int)strlen(choices->items[i]) : 0, "");
    }
    if (count < choices->count)
        us_text_printf(&text, "\n... and %zu more", choices->count - count);
    puts(us_text_string(&text));
    us_text_free(&text);
}

/* In whole characters. */
static size_t shared_length(const us_strings *sorted)
{
    const char *first = sorted->items[0], *last = US_LAST(*sorted);
    size_t length = 0;
    while (first[length] && first[length] == last[length])
        length++;
    while (length && ((unsigned char)first[length] & 0xc0) == 0x80)
        length--;
    return length;
}

static unsigned char insert_shared(EditLine *editor, const us_strings *choices, size_t typed_length)
{
    const char *first = choices->items[0];
    const size_t length = shared_length(choices);
    us_text rest = {0};
    for (size_t i = typed_length; i < length; i++)
        us_text_printf(&rest, "%s%c", strchr(" '\"\\|&;<>()", first[i]) ? "\\" : "", first[i]);
    if (choices->count == 1 && !us_ends_with(first, "/") && !us_ends_with(first, "."))
        us_text_add_char(&rest, ' ');
    const bool adds = rest.length > 0;
    if (adds)
        us_libedit.el_insertstr(editor, rest.bytes);
    else
        list_choices(editor, choices);
    us_text_free(&rest);
    return adds ? CC_REFRESH : CC_REDISPLAY;
}

static unsigned char complete(EditLine *editor, __attribute__((unused)) int key)
{
    const shell *self = shell_of(editor);
    const LineInfo *line = us_libedit.el_line(editor);
    const char *start = line->cursor;
    while (start > line->buffer && (start[-1] != ' ' || (start - 1 > line->buffer && start[-2] == '\\')))
        start--;
    char *before =
        us_format("%s%.*s", us_text_string(&self->line), (int)(start - line->buffer), line->buffer);
    us_text typed = {0};
    for (; start < line->cursor; start++) {
        start += *start == '\\' && start + 1 < line->cursor;
        us_text_add_char(&typed, *start);
    }
    us_strings choices = us_complete(self->profile, self->packages, before, us_text_string(&typed));
    const unsigned char result = choices.count ? insert_shared(editor, &choices, typed.length) : CC_ERROR;
    us_strings_free(&choices);
    us_text_free(&typed);
    us_free(before);
    return result;
}

/* Makes the folders on the way. */
static char *place_history(void)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    char *path = us_starts_with(state, "/")  ? us_path_join(state, "understudy/history")
                 : us_starts_with(home, "/") ? us_path_join(home, ".local/state/understudy/history")
                                             : NULL;
    for (char *slash = path; slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    return path;
}

static void load_history(shell *self)
{
    HistEvent event;
    us_libedit.history(self->history, &event, H_CLEAR);
    us_libedit.history(self->history, &event, H_LOAD, self->history_path);
}

/* Reading the file again first keeps what another shell has added. */
static void remember(shell *self, const char *line)
{
    HistEvent event;
    if (self->history_path)
        load_history(self);
    us_libedit.history(self->history, &event, H_ENTER, line);
    if (self->history_path && us_libedit.history(self->history, &event, H_SAVE, self->history_path) < 0) {
        us_cli_warn("%s: cannot save the history", self->history_path);
        us_set_string(&self->history_path, NULL);
    }
}

static void open_editor(shell *self)
{
    /* libedit drops what its locale cannot spell. */
    if (!setlocale(LC_CTYPE, "") || !us_streq(nl_langinfo(CODESET), "UTF-8"))
        setlocale(LC_CTYPE, "C.UTF-8");
    HistEvent event;
    self->history = us_libedit.history_init();
    us_libedit.history(self->history, &event, H_SETSIZE, HISTORY_SIZE);
    us_libedit.history(self->history, &event, H_SETUNIQUE, 1);
    self->history_path = place_history();
    if (self->history_path)
        load_history(self);

    self->editor = us_libedit.el_init("understudy", stdin, stdout, stderr);
    us_libedit.el_set(self->editor, EL_CLIENTDATA, self);
    us_libedit.el_set(self->editor, EL_EDITOR, "emacs");
    us_libedit.el_set(self->editor, EL_SIGNAL, 1);
    us_libedit.el_set(self->editor, EL_PROMPT, prompt);
    us_libedit.el_set(self->editor, EL_HIST, us_libedit.history, self->history);
    /* The narrow form leaks its strings. */
    us_libedit.el_wset(self->editor, EL_ADDFN, L"complete", L"Complete the word", complete);
    us_libedit.el_set(self->editor, EL_BIND, "^I", "complete", NULL);
    us_libedit.el_set(self->editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    us_libedit.el_set(self->editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    us_libedit.el_set(self->editor, EL_BIND, "\\e[3~", "ed-delete-next-char", NULL);
    us_libedit.el_source(self->editor, NULL);
}

static void drop_line(__attribute__((unused)) int number)
{
    line_dropped = 1;
}

/* Adds to `self->line`. False at the end of the input. */
static bool read_line(shell *self)
{
    struct sigaction callers;
    line_dropped = 0;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = drop_line}, &callers);
    int count = 0;
    const char *typed = us_libedit.el_gets(self->editor, &count);
    sigaction(SIGINT, &callers, NULL);
    if (typed && !line_dropped) {
        us_text_add_bytes(&self->line, typed, strlen(typed) - us_ends_with(typed, "\n"));
        return true;
    }
    us_text_clear(&self->line);
    puts(line_dropped ? "^C" : "");
    return line_dropped;
}

bool us_interactive_shell(us_device *device, const us_profile *profile, const us_cli_packages *packages,
                          const us_run_output *output, us_exception **error)
{
    if (!us_libedit_load(error))
        return false;
    shell self = {.profile = profile, .packages = packages};
    open_editor(&self);
    printf("API %d. `help` lists the commands, Tab completes, and Ctrl-D ends.\n", profile->api);
    for (bool going = true; going && us_device_is_running(device);) {
        us_run_output_flush(output);
        going = fflush(stdout) == 0 && read_line(&self);
        const char *line = us_text_string(&self.line);
        if (us_script_continues(line, &(char){0})) {
            self.line.bytes[--self.line.length] = '\0';
            continue;
        }
        if (line[strspn(line, " \t")]) {
            remember(&self, line);
            going = fflush(stdout) == 0 && us_cli_run_line(device, line) != US_LINE_EXIT;
        }
        us_text_clear(&self.line);
    }
    us_libedit.el_end(self.editor);
    us_libedit.history_end(self.history);
    us_free(self.history_path);
    us_text_free(&self.line);
    return true;
}
