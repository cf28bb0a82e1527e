/* A comparison as a table, which reads in a terminal and is Markdown too. */
#include "compare/comparison.h"

#include <utf8proc.h>

enum { WIDEST_COLUMN = 64 };

typedef struct table {
    us_strings cells; /* row by row; the first row holds the headings */
    size_t columns;
} table;

/* Takes over `text`. */
static void add_cell(table *self, char *text)
{
    us_text shown = {0};
    for (char *rest = text; rest;) {
        us_text_add_printable(&shown, strsep(&rest, "|"));
        us_text_add(&shown, rest ? "\\|" : "");
    }
    US_PUSH(self->cells, us_text_take(&shown));
    us_free(text);
}

static size_t width_of(const char *text)
{
    size_t width = 0;
    utf8proc_int32_t character;
    for (utf8proc_ssize_t size; *text && (size = utf8proc_iterate((const uint8_t *)text, -1, &character)) > 0;
         text += size)
        width += (size_t)utf8proc_charwidth(character);
    return width;
}

/* A cell that is too wide pushes the rest of its own row aside. */
static size_t column_width(const table *self, size_t column)
{
    size_t widest = strlen("---");
    for (size_t i = column; i < self->cells.count; i += self->columns) {
        const size_t width = width_of(self->cells.items[i]);
        widest = width > widest && width <= WIDEST_COLUMN ? width : widest;
    }
    return widest;
}

static void print_row(const table *self, const size_t *widths, char *const *cells, us_text *out)
{
    for (size_t column = 0; column < self->columns; column++) {
        const char *text = cells ? cells[column] : "";
        us_text_printf(out, "| %s", text);
        for (size_t used = width_of(text); used < widths[column]; used++)
            us_text_add_char(out, cells ? ' ' : '-');
        us_text_add_char(out, ' ');
    }
    us_text_add(out, "|\n");
}

static void print_table(const table *self, us_text *out)
{
    size_t *widths = us_alloc(self->columns * sizeof *widths);
    for (size_t column = 0; column < self->columns; column++)
        widths[column] = column_width(self, column);
    for (size_t first = 0; first < self->cells.count; first += self->columns) {
        print_row(self, widths, &self->cells.items[first], out);
        if (first == 0)
            print_row(self, widths, NULL, out);
    }
    us_free(widths);
}

/* One script: its lines by the levels */

static const us_step *step_on(const us_comparison *comparison, size_t level, size_t step)
{
    return &us_comparison_recording(comparison, (us_cell){.level = level})->steps.items[step];
}

/* Levels that behave alike share a letter. */
static void add_letters(table *self, const us_comparison *comparison, size_t step)
{
    char letters[US_PROFILE_COUNT], next = 'A';
    for (size_t level = 0; level < comparison->levels.count; level++) {
        size_t alike = 0;
        while (!us_steps_equal(step_on(comparison, alike, step), step_on(comparison, level, step)))
            alike++;
        letters[level] = (char)(alike < level ? letters[alike] : next++);
        add_cell(self, us_strndup(&letters[level], 1));
    }
}

static void add_aspects(table *self, const us_comparison *comparison, size_t step)
{
    for (size_t level = 0; level < comparison->levels.count; level++) {
        us_difference difference;
        const bool differs =
            us_comparison_step_differs(comparison, (us_cell){.level = level}, step, &difference);
        add_cell(self, us_strdup(differs ? us_aspect_name(difference.aspect) : "same"));
    }
}

static void tabulate_lines(table *self, const us_comparison *comparison)
{
    add_cell(self, us_strdup("command"));
    US_EACH(level, comparison->levels)
        add_cell(self, us_format("%d", *level));
    self->columns = self->cells.count;
    const us_script *script = &comparison->scripts.items[0];
    for (size_t step = 0; step < script->lines.count; step++) {
        add_cell(self, us_strdup(script->lines.items[step].text));
        (comparison->against == US_AGAINST_LEVEL ? add_letters : add_aspects)(self, comparison, step);
    }
}

/* Several: the scripts by the set-ups */

static const char *verdict_of(const us_comparison *comparison, us_cell cell)
{
    us_difference difference;
    if (us_comparison_differs(comparison, cell, &difference))
        return us_aspect_name(difference.aspect);
    return us_comparison_recording(comparison, cell)->failed ? "both fail" : NULL;
}

/* "same", "callbacks", or "callbacks on 25, 26; crash on 35". */
static char *summarise(const us_comparison *comparison, us_cell cell)
{
    const char *verdicts[US_PROFILE_COUNT] = {0};
    const size_t count = comparison->levels.count;
    bool uniform = true;
    for (cell.level = 0; cell.level < count; cell.level++) {
        verdicts[cell.level] = verdict_of(comparison, cell);
        uniform &= us_streq(verdicts[cell.level], verdicts[0]);
    }
    if (uniform)
        return us_strdup(verdicts[0] ? verdicts[0] : "same");
    us_text text = {0};
    for (size_t first = 0; first < count; first++) {
        const char *verdict = verdicts[first];
        if (!verdict)
            continue;
        us_text_printf(&text, "%s%s on", text.length ? "; " : "", verdict);
        for (size_t level = first; level < count; level++) {
            if (!us_streq(verdicts[level], verdict))
                continue;
            us_text_printf(&text, "%s %d", level == first ? "" : ",", comparison->levels.items[level]);
            verdicts[level] = NULL;
        }
    }
    return us_text_take(&text);
}

static char *short_name(const us_script *script)
{
    const char *path = script->name ? script->name : "-c", *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    return us_strndup(name, strlen(name) - (us_ends_with(name, ".script") ? strlen(".script") : 0));
}

static void tabulate_scripts(table *self, const us_comparison *comparison)
{
    add_cell(self, us_strdup("script"));
    US_EACH(setup, comparison->setups)
        add_cell(self, us_strdup(setup->label));
    self->columns = self->cells.count;
    for (size_t script = 0; script < comparison->scripts.count; script++) {
        add_cell(self, short_name(&comparison->scripts.items[script]));
        for (size_t setup = 0; setup < comparison->setups.count; setup++)
            add_cell(self, summarise(comparison, (us_cell){.script = script, .setup = setup}));
    }
}

void us_comparison_print_table(const us_comparison *comparison, us_text *out)
{
    table self = {0};
    const bool single = comparison->scripts.count == 1 && comparison->setups.count == 1;
    (single ? tabulate_lines : tabulate_scripts)(&self, comparison);
    print_table(&self, out);
    us_strings_free(&self.cells);
}
