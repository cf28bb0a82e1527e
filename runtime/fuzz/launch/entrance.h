/* The components to which an outsider can deliver an intent, with intents to start from. */
#ifndef US_FUZZ_LAUNCH_ENTRANCE_H
#define US_FUZZ_LAUNCH_ENTRANCE_H

#include "fuzz/audit/subject.h"
#include "fuzz/mutate/extras.h"

typedef struct us_entrance {
    const us_component *component;
    const char *verb;
    char *front;      /* the command that must come first, or NULL */
    us_intents seeds; /* each names the component */
    us_vocabulary vocabulary;
    bool has_code; /* of the user's, in the app or in a plugin */
} us_entrance;

typedef US_VECTOR(us_entrance) us_entrances;

/* With `with_guests`, a subject that has the guests' targets, a plugin is expected to run those in the host.
 */
us_entrances us_entrances_find(const us_subject *subject, const us_subject *with_guests,
                               const us_literals *literals);
void us_entrances_free(us_entrances *entrances);

/* One change or a few, to an intent for this entrance. */
void us_entrance_mutate(const us_entrance *entrance, us_intent *intent, us_random *random,
                        const us_vocabulary *vocabulary);

/* The first installed package with a launcher activity, or NULL. */
const us_package *us_find_host(const us_subject *subject);

/* A new string: a command that puts a new launcher activity of the package in front; NULL if it has none. */
char *us_front_line(const us_subject *subject, const us_package *package);

/* A new string: a command as a line of a script. */
char *us_script_line(const char *verb, const us_intent *intent);

#endif
