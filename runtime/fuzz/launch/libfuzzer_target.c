/* The target for coverage-guided fuzzing: one device stays booted, and each input is one delivery. */
#include <understudy/fuzz.h>

#include "base/file.h"
#include "content/value.h"
#include "fuzz/launch/coverage.h"
#include "fuzz/launch/deliverer.h"
#include "os/process/level.h"
#include "package/load.h"
#include "shell/script.h"

#include <understudy/hook_host.h>

#include <errno.h>
#include <stdlib.h>

enum { VERB_WORDS = 2, LONGEST_HISTORY = 256, LONGEST_VALUE = 256, DEFAULT_ANR_SECONDS = 10 };

struct us_fuzz_target {
    us_names no_plugins;
    sig_atomic_t never_stops;
    us_plugin_entry plugins[3]; /* ends with NULL */
    us_watched_device watched;
    us_deliverer *deliverer;
};

static const char *value_of(const char *word, const char *opening)
{
    return us_starts_with(word, opening) ? word + strlen(opening) : NULL;
}

static const char *last_value(const char *const *words, const char *opening)
{
    const char *value = NULL;
    for (; *words; words++)
        value = value_of(*words, opening) ? value_of(*words, opening) : value;
    return value;
}

static us_subject *load_subject(const char *const *words, const us_package **first, us_exception **error)
{
    const char *level = last_value(words, "--api=");
    const us_profile *profile = us_profile_find(level ? (int32_t)strtol(level, NULL, 10) : US_DEFAULT_API);
    if (!profile || !last_value(words, "--install=")) {
        us_fail(error, US_ILLEGAL_ARGUMENT,
                profile ? "nothing to fuzz; give --install=PKG" : "--api needs one of " US_API_LIST);
        return NULL;
    }
    us_process_set_profile(profile);
    us_packages installed = {0}, guests = {0};
    bool loaded = true;
    for (; *words && loaded; words++) {
        const char *guest = value_of(*words, "--guest="),
                   *path = guest ? guest : value_of(*words, "--install=");
        us_package *package = path ? us_package_load(path, profile, &(us_package_options){0}, error) : NULL;
        us_packages *list = guest ? &guests : &installed;
        if (package)
            US_PUSH(*list, package);
        *first = *first ? *first : package;
        loaded = package || !path;
    }
    us_subject *subject = us_subject_new(profile, installed, guests, error);
    if (loaded)
        return subject;
    us_subject_free(subject);
    return NULL;
}

static bool start(us_fuzz_target *target, const char *const *words, us_exception **error)
{
    us_watched_device *watched = &target->watched;
    target->deliverer = us_deliverer_new(watched);
    for (; *words; words++) {
        const char *path = value_of(*words, "--source=");
        char *source = path ? us_file_read_text(path, error) : NULL;
        if (path && !source)
            return false;
        us_literals_scan(&target->deliverer->literals, source ? source : "");
        us_free(source);
    }
    if (!(watched->anr_timeout > 0))
        return us_fail(error, US_ILLEGAL_ARGUMENT, "--anr-timeout needs a number of seconds");
    if (!target->deliverer->lively.count)
        return us_fail(error, US_ILLEGAL_ARGUMENT,
                       "no exported activity, service or receiver takes an intent");
    if (!us_coverage_share())
        return us_fail(error, US_IO_EXCEPTION, "cannot share memory with the apps: %s", strerror(errno));
    return us_watched_device_boot(watched) || us_watched_device_shut_down(watched, error);
}

us_fuzz_target *us_fuzz_target_new(const char *const *words, int (*app_init)(us_app *app),
                                   int (*plugin_init)(us_plugin *plugin), us_exception **error)
{
    const us_package *first = NULL;
    us_subject *subject = load_subject(words, &first, error);
    if (!subject)
        return NULL;
    const char *timeout = last_value(words, "--anr-timeout=");
    us_fuzz_target *target = US_NEW(us_fuzz_target);
    target->plugins[0] = us_coverage_start_sending;
    target->plugins[1] = plugin_init;
    target->watched =
        (us_watched_device){.subject = subject,
                            .plugins = &target->no_plugins,
                            .anr_timeout = timeout ? strtod(timeout, NULL) : DEFAULT_ANR_SECONDS,
                            .stop = &target->never_stops,
                            .linked = {app_init ? first : NULL, app_init, target->plugins},
                            .has_linked_plugin = plugin_init,
                            .expects_sanitizer = true};
    if (start(target, words, error))
        return target;
    us_deliverer_free(target->deliverer);
    us_subject_free(subject);
    us_free(target);
    return NULL;
}

static us_entrance *find_entrance(const us_deliverer *deliverer, const us_strings *words,
                                  const us_intent *intent)
{
    char *verb = us_format("%s %s", words->items[0], words->items[1]);
    char *name = intent && intent->component ? us_component_name_flatten(intent->component) : NULL;
    us_entrance *found = NULL;
    US_EACH(entrance, deliverer->entrances) {
        if (us_streq(entrance->verb, verb) && us_streq(entrance->component->flat_name, name))
            found = entrance;
    }
    us_free(verb);
    us_free(name);
    return found;
}

/* Only the intent is taken from an input, so no input can make the device run another command. */
static us_intent *parse_input(const us_fuzz_target *target, const uint8_t *data, size_t size,
                              us_entrance **entrance)
{
    while (size && (data[size - 1] == '\n' || data[size - 1] == '\r'))
        size--;
    char *text = us_strndup(size ? (const char *)data : "", size);
    const char *line = strrchr(text, '\n') ? strrchr(text, '\n') + 1 : text;
    us_strings words = {0};
    us_intent *intent = NULL;
    *entrance = NULL;
    if (us_script_split(line, &words, NULL) && words.count > VERB_WORDS) {
        US_PUSH(words, NULL);
        intent = us_intent_parse_args((const char *const *)words.items + VERB_WORDS, NULL, NULL);
        *entrance = find_entrance(target->deliverer, &words, intent);
    }
    us_strings_free(&words);
    us_free(text);
    if (*entrance)
        return intent;
    us_intent_free(intent);
    return NULL;
}

static char *script_of(const us_entrance *entrance, const us_intent *intent)
{
    char *line = us_script_line(entrance->verb, intent);
    char *script =
        us_format("%s%s%s\n", entrance->front ? entrance->front : "", entrance->front ? "\n" : "", line);
    us_free(line);
    return script;
}

static char *report_fault(const us_watched_device *watched, const us_entrance *entrance,
                          const us_intent *intent)
{
    us_text report = {0};
    us_text_printf(&report, "%s in %s: ", watched->fault.is_hang ? "Hang" : "Crash",
                   entrance->component->flat_name);
    us_text_add_printable(&report,
                          watched->failure ? us_exception_message(watched->failure) : watched->fault.summary);
    for (size_t i = 1; i < watched->fault.report.count; i++) {
        us_text_add_char(&report, '\n');
        us_text_add_printable(&report, watched->fault.report.items[i]);
    }
    char *line = us_script_line(entrance->verb, intent);
    us_text_add(&report, "\nAfter: ");
    us_text_add_printable(&report, line);
    us_text_add_char(&report, '\n');
    us_free(line);
    return us_text_take(&report);
}

char *us_fuzz_target_run(us_fuzz_target *target, const uint8_t *data, size_t size)
{
    us_entrance *entrance;
    us_intent *intent = parse_input(target, data, size, &entrance);
    if (!intent)
        return NULL;
    us_watched_device *watched = &target->watched;
    if (target->deliverer->history.count >= LONGEST_HISTORY)
        us_deliverer_reset(target->deliverer);
    const bool survived = us_deliverer_send(target->deliverer, entrance, intent) && !watched->failure;
    us_vocabulary_learn(&entrance->vocabulary, &watched->sightings);
    us_coverage_collect();
    char *report = survived ? NULL : report_fault(watched, entrance, intent);
    if (report)
        us_deliverer_reset(target->deliverer);
    us_intent_free(intent);
    return report;
}

typedef struct mutator {
    us_random random;
    const us_literals *literals;
    size_t (*mutate_bytes)(uint8_t *data, size_t size, size_t capacity);
} mutator;

/* libFuzzer does not see the comparisons of another process, so the literals stand in for them. */
static size_t put_literal(mutator *m, uint8_t *bytes, size_t size)
{
    const us_literals *literals = m->literals;
    const us_strings *pool =
        literals->words.count && (!literals->characters.count || !us_random_below(&m->random, 4))
            ? &literals->words
            : &literals->characters;
    const char *piece = US_PICK_ITEM(&m->random, *pool);
    size_t at = us_random_below(&m->random, 2) ? size : us_random_below(&m->random, size + 1);
    for (; *piece && at < LONGEST_VALUE; piece++)
        bytes[at++] = (uint8_t)*piece;
    return at > size || us_random_below(&m->random, 2) ? at : size;
}

/* A new string in printable ASCII, so that it stays as it is in a line of a script. */
static char *mutate_text(mutator *m, const char *text)
{
    uint8_t bytes[LONGEST_VALUE];
    size_t size = strnlen(text, sizeof bytes);
    memcpy(bytes, text, size);
    if (m->literals->words.count + m->literals->characters.count && us_random_below(&m->random, 2))
        size = put_literal(m, bytes, size);
    else
        size = m->mutate_bytes(bytes, size, size + 16 < sizeof bytes ? size + 16 : sizeof bytes);
    for (size_t i = 0; i < size; i++)
        bytes[i] = bytes[i] >= ' ' && bytes[i] <= '~' ? bytes[i] : ' ' + bytes[i] % ('~' - ' ' + 1);
    return us_strndup((const char *)bytes, size);
}

static void mutate_extra_bytes(mutator *m, us_intent *intent, size_t index)
{
    char *key = us_strdup(us_bundle_key_at(intent->extras, index));
    const int32_t type = us_bundle_type(intent->extras, key);
    if (type == US_VALUE_STRING) {
        char *text = mutate_text(m, us_intent_get_string(intent, key));
        us_intent_put_string(intent, key, text);
        us_free(text);
    } else {
        int64_t number = us_intent_get_long(intent, key, us_intent_get_int(intent, key, 0));
        const size_t size = type == US_VALUE_LONG ? sizeof(int64_t) : sizeof(int32_t);
        m->mutate_bytes((uint8_t *)&number, size, size);
        us_extras_put_number(intent, key, type, number);
    }
    us_free(key);
}

/* False if the intent has no value to change. The data keeps what comes before its path. */
static bool mutate_value_bytes(mutator *m, us_intent *intent)
{
    const size_t extras = us_bundle_size(intent->extras), values = extras + (intent->data != NULL);
    const size_t choice = values ? us_random_below(&m->random, values) : 0;
    if (choice < extras) {
        mutate_extra_bytes(m, intent, choice);
    } else if (intent->data) {
        const char *old = intent->data->text, *slashes = strstr(old, "//");
        const char *tail = slashes ? strchrnul(slashes + 2, '/') : strchrnul(old, ':');
        tail += *tail != '\0';
        char *changed = mutate_text(m, tail), *whole = us_format("%.*s%s", (int)(tail - old), old, changed);
        us_uri_free(intent->data);
        intent->data = us_uri_parse(whole);
        us_free(changed);
        us_free(whole);
    }
    return values;
}

size_t us_fuzz_target_mutate(us_fuzz_target *target, uint8_t *data, size_t size, size_t capacity,
                             uint32_t seed,
                             size_t (*mutate_bytes)(uint8_t *data, size_t size, size_t capacity))
{
    mutator m = {us_random_stream(seed, 0), &target->deliverer->literals, mutate_bytes};
    us_entrance *entrance = NULL;
    us_intent *intent = us_random_below(&m.random, 16) ? parse_input(target, data, size, &entrance) : NULL;
    if (!intent) {
        entrance = US_PICK_ITEM(&m.random, target->deliverer->lively);
        intent = us_intent_copy(US_PICK_ITEM(&m.random, entrance->seeds));
    } else if (!us_random_below(&m.random, 3) || !mutate_value_bytes(&m, intent)) {
        us_entrance_mutate(entrance, intent, &m.random, &entrance->vocabulary);
    }
    char *script = script_of(entrance, intent);
    if (strlen(script) <= capacity) {
        size = strlen(script);
        memcpy(data, script, size);
    }
    us_free(script);
    us_intent_free(intent);
    return size;
}
