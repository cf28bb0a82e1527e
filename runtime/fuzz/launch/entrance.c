#include "fuzz/launch/entrance.h"
#include "os/process/level.h"

char *us_script_line(const char *verb, const us_intent *intent)
{
    us_strings words = {0};
    us_text line = {0};
    us_intent_to_args(us_process_profile(), intent, &words);
    us_text_add(&line, verb);
    US_EACH(word, words) {
        us_text_add_char(&line, ' ');
        us_text_add_shell_word(&line, *word);
    }
    us_strings_free(&words);
    return us_text_take(&line);
}

char *us_front_line(const us_subject *subject, const us_package *package)
{
    US_EACH(target, subject->targets) {
        const us_component *component = target->component;
        if (component->package != package || component->kind != US_ACTIVITY || !target->reached ||
            !component->exported || !us_filter_has_category(target->filter, US_CATEGORY_LAUNCHER))
            continue;
        us_intent *intent = us_intent_new(US_ACTION_MAIN);
        us_intent_add_category(intent, US_CATEGORY_LAUNCHER);
        us_intent_set_class(intent, package->name, component->name);
        intent->flags = US_FLAG_ACTIVITY_NEW_TASK | US_FLAG_ACTIVITY_CLEAR_TASK;
        char *line = us_script_line("am start", intent);
        us_intent_free(intent);
        return line;
    }
    return NULL;
}

const us_package *us_find_host(const us_subject *subject)
{
    US_EACH(package, subject->installed) {
        char *line = us_front_line(subject, *package);
        const bool has_launcher = line;
        us_free(line);
        if (has_launcher)
            return *package;
    }
    return NULL;
}

static void add_seed(us_entrance *entrance, us_intent *seed)
{
    us_intent_set_class(seed, entrance->component->package->name, entrance->component->name);
    US_PUSH(entrance->seeds, seed);
}

static us_entrance entrance_of(const us_subject *subject, const us_component *component,
                               const us_literals *literals)
{
    us_entrance entrance = {.component = component, .vocabulary = {.literals = literals}};
    US_EACH(target, subject->targets) {
        if (target->component != component || target->solvability != US_SOLVED)
            continue;
        US_EACH(seed, target->seeds)
            add_seed(&entrance, us_intent_copy(*seed));
    }
    add_seed(&entrance, us_intent_new(NULL));
    return entrance;
}

static bool is_open(const us_subject *subject, const us_component *component)
{
    return component->kind != US_PROVIDER && component->exported &&
           us_world_is_enabled(subject->world, component) &&
           (!component->permission ||
            us_world_holds_permission(subject->world, US_UID_SHELL, component->permission));
}

static void add_guest_entrances(us_entrances *entrances, const us_subject *subject,
                                const us_subject *with_guests, const us_literals *literals)
{
    static const char *const verbs[] = {[US_ACTIVITY] = "activity start",
                                        [US_SERVICE] = "activity start-service",
                                        [US_RECEIVER] = "activity send-broadcast"};
    const us_package *host = us_find_host(subject);
    for (size_t i = 0; host && i < subject->guests.count; i++) {
        US_EACH(component, subject->guests.items[i]->components) {
            const us_installed *owner = us_world_find(with_guests->world, component->package->name);
            if (!owner || owner->package != component->package || !is_open(with_guests, component))
                continue;
            US_PUSH(*entrances, entrance_of(with_guests, component, literals));
            US_LAST(*entrances).verb = verbs[component->kind];
            US_LAST(*entrances).front = us_front_line(subject, host);
        }
    }
}

/* From API 26 on, a service starts only while its app is in the foreground or on the allow-list. */
static char *line_before_service(const us_subject *subject, const us_package *package)
{
    char *line = us_front_line(subject, package);
    if (line || !subject->profile->limits_background_services)
        return line;
    return us_format("adb shell cmd deviceidle whitelist +%s", package->name);
}

us_entrances us_entrances_find(const us_subject *subject, const us_subject *with_guests,
                               const us_literals *literals)
{
    us_entrances entrances = {0};
    US_EACH(package, subject->installed) {
        US_EACH(component, (*package)->components) {
            if (!is_open(subject, component))
                continue;
            US_PUSH(entrances, entrance_of(subject, component, literals));
            US_LAST(entrances).verb = us_delivery_verb(component->kind);
            if (component->kind == US_SERVICE)
                US_LAST(entrances).front = line_before_service(subject, *package);
        }
    }
    if (with_guests)
        add_guest_entrances(&entrances, subject, with_guests, literals);
    return entrances;
}

void us_entrance_mutate(const us_entrance *entrance, us_intent *intent, us_random *random,
                        const us_vocabulary *vocabulary)
{
    do
        us_intent_mutate(intent, random, vocabulary, US_PICK_ITEM(random, entrance->seeds));
    while (!us_random_below(random, 3));
    /* Now and then the running activity gets it, in onNewIntent. */
    const bool to_top = entrance->component->kind == US_ACTIVITY && !us_random_below(random, 8);
    intent->flags = to_top ? US_FLAG_ACTIVITY_SINGLE_TOP : 0;
}

void us_entrances_free(us_entrances *entrances)
{
    US_EACH(entrance, *entrances) {
        us_intents_free(&entrance->seeds);
        US_VECTOR_FREE(entrance->vocabulary.reads);
        us_free(entrance->front);
    }
    US_VECTOR_FREE(*entrances);
}
