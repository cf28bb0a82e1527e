#include "package/describe.h"

#include "content/filter.h"

enum { LINE_WIDTH = 110, KEY_WIDTH = 12 };

static void add_word(us_text *out, const char *before, const char *word)
{
    if (!word)
        return;
    us_text_add(out, before);
    us_text_add_printable(out, *word ? word : "\"\"");
}

static void add_flag(us_text *out, const char *name, bool is_set)
{
    if (is_set)
        us_text_printf(out, "  %s", name);
}

/* A line of the form `key   word word ...`, which wraps under its first word. */
typedef struct row {
    us_text *out;
    const char *key;
    size_t indent, line_start, count;
} row;

static void pad_to(us_text *out, size_t length)
{
    static const char spaces[] = "                ";
    if (out->length < length)
        us_text_add_bytes(out, spaces, length - out->length);
}

static void add_to_row(row *line, const char *word)
{
    us_text *out = line->out;
    if (!line->count || out->length - line->line_start + strlen(word) >= LINE_WIDTH) {
        us_text_add(out, line->count ? "\n" : "");
        line->line_start = out->length;
        pad_to(out, line->line_start + line->indent);
        us_text_add(out, line->count ? "" : line->key);
        pad_to(out, line->line_start + line->indent + KEY_WIDTH);
    }
    line->count++;
    add_word(out, " ", word);
}

static void add_new_to_row(row *line, char *word)
{
    add_to_row(line, word);
    us_free(word);
}

static void end_row(const row *line)
{
    us_text_add(line->out, line->count ? "\n" : "");
}

static void add_list(us_text *out, size_t indent, const char *key, const char *const *words, size_t count)
{
    row line = {out, key, indent, 0, 0};
    for (size_t i = 0; i < count; i++) {
        if (words[i])
            add_to_row(&line, words[i]);
    }
    end_row(&line);
}

static void add_filter_strings(us_text *out, const char *key, const us_strings *strings)
{
    add_list(out, 4, key, (const char *const *)strings->items, strings->count);
}

static void add_patterns(us_text *out, const char *stem, const us_patterns *patterns)
{
    for (us_pattern_kind kind = US_PATTERN_LITERAL; patterns->count && kind <= US_PATTERN_SUFFIX; kind++) {
        char *key = us_format("%s%s", stem, us_pattern_attribute_tail(kind));
        row line = {out, key, 4, 0, 0};
        US_EACH(pattern, *patterns) {
            if (pattern->kind == kind)
                add_to_row(&line, pattern->text);
        }
        end_row(&line);
        us_free(key);
    }
}

static void describe_filter(us_text *out, const char *title, const us_filter *filter)
{
    us_text_printf(out, "  %s, line %d", title, filter->line);
    if (filter->priority)
        us_text_printf(out, "  priority=%d", filter->priority);
    if (filter->order)
        us_text_printf(out, "  order=%d", filter->order);
    add_flag(out, "autoVerify", filter->auto_verify);
    us_text_add_char(out, '\n');
    add_filter_strings(out, "action", &filter->actions);
    add_filter_strings(out, "category", &filter->categories);
    add_filter_strings(out, "type", &filter->types);
    add_filter_strings(out, "scheme", &filter->schemes);
    row hosts = {out, "host", 4, 0, 0};
    US_EACH(authority, filter->authorities)
        add_new_to_row(&hosts, authority->port < 0 ? us_strdup(authority->host)
                                                   : us_format("%s:%d", authority->host, authority->port));
    end_row(&hosts);
    add_patterns(out, "path", &filter->paths);
    add_patterns(out, "ssp", &filter->ssps);
    US_EACH(group, filter->groups) {
        row parts = {out, group->allow ? "allow" : "block", 4, 0, 0};
        US_EACH(part, group->parts)
            add_new_to_row(&parts,
                           us_format("%s%s=%s", us_uri_part_name(part->part),
                                     us_pattern_attribute_tail(part->pattern.kind), part->pattern.text));
        end_row(&parts);
    }
}

static void describe_meta_data(us_text *out, const us_meta_data *meta_data)
{
    row line = {out, "meta-data", 2, 0, 0};
    US_EACH(entry, *meta_data)
        add_new_to_row(&line, us_format("%s=%s", entry->name, entry->text));
    end_row(&line);
}

/* Only what differs from a plain, private component is shown. */
static void describe_component(us_text *out, const us_component *component)
{
    const us_package *package = component->package;
    const char *relative =
        us_starts_with(component->name, package->name) ? component->name + strlen(package->name) : "";
    us_text_add(out, component->target_activity ? "alias" : us_component_kind_name(component->kind));
    add_word(out, " ", *relative == '.' ? relative : component->name);
    add_word(out, " -> ", component->target_activity);
    add_flag(out, "exported", component->exported);
    add_flag(out, "disabled", !component->enabled);
    add_flag(out, "CLASS MISSING", us_component_class_is_missing(component));
    add_word(out, "  process=", us_streq(component->process, package->name) ? NULL : component->process);
    add_word(out, "  permission=", component->permission);
    if (component->kind == US_ACTIVITY) {
        add_flag(out, us_launch_mode_name(component->launch_mode),
                 component->launch_mode != US_LAUNCH_MULTIPLE);
        if (!us_streq(component->task_affinity, package->name))
            add_word(out, "  affinity=", component->task_affinity ? component->task_affinity : "");
        add_flag(out, "noHistory", component->no_history);
        add_flag(out, "translucent", component->theme.translucent);
        add_flag(out, "floating", component->theme.floating);
    }
    add_word(out, "  authorities=", component->authority);
    if (!us_streq(component->read_permission, component->permission))
        add_word(out, "  read=", component->read_permission);
    if (!us_streq(component->write_permission, component->permission))
        add_word(out, "  write=", component->write_permission);
    us_text_add_char(out, '\n');
    describe_meta_data(out, &component->meta_data);
    US_EACH(filter, component->filters)
        describe_filter(out, "filter", *filter);
}

static void describe_head(us_text *out, const us_package *package)
{
    add_word(out, "package ", package->name);
    add_word(out, "  version=", package->version_name);
    us_text_printf(out, "  minSdk=%d  targetSdk=%d", package->min_sdk, package->target_sdk);
    add_flag(out, "debuggable", package->debuggable);
    add_flag(out, "disabled", !package->enabled);
    us_text_add_char(out, '\n');
    add_list(out, 2, "application", &package->application_class, 1);
    add_list(out, 2, "shared user", &package->shared_user_id, 1);
    add_list(out, 2, "splits", package->splits.items, package->splits.count);
    add_list(out, 2, "C files", package->sources.items, package->sources.count);
    add_list(out, 2, "signer", &package->signer, 1);
    if (package->classes_known)
        us_text_printf(out, "  %-*s %zu in %zu DEX file%s\n", KEY_WIDTH, "classes", package->classes.count,
                       package->dex_count, package->dex_count == 1 ? "" : "s");
    add_list(out, 2, "uses", package->uses_permissions.items, package->uses_permissions.count);
    row defined = {out, "defines", 2, 0, 0};
    US_EACH(permission, package->permissions)
        add_to_row(&defined, permission->name);
    end_row(&defined);
    describe_meta_data(out, &package->meta_data);
}

static void describe_queries(us_text *out, const us_queries *queries)
{
    if (queries->packages.count || queries->authorities.count || queries->intents.count)
        us_text_add(out, "queries\n");
    add_list(out, 2, "package", queries->packages.items, queries->packages.count);
    add_list(out, 2, "provider", queries->authorities.items, queries->authorities.count);
    US_EACH(intent, queries->intents)
        describe_filter(out, "intent", *intent);
}

void us_package_describe(const us_package *package, us_text *out)
{
    describe_head(out, package);
    describe_queries(out, &package->queries);
    US_EACH(instrumentation, package->instrumentations) {
        add_word(out, "instrumentation ", instrumentation->name);
        add_word(out, " -> ", instrumentation->target_package);
        us_text_add_char(out, '\n');
    }
    US_EACH(component, package->components)
        describe_component(out, component);
    if (package->is_unmerged)
        us_text_add(out, "note: " US_UNMERGED_NOTE "\n");
    US_EACH(note, package->notes) {
        add_word(out, "note: ", *note);
        us_text_add_char(out, '\n');
    }
}
