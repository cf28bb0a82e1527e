#include "fuzz/launch/app_observer.h"

#include "base/observers.h"

#include <understudy/bundle.h>
#include <understudy/hook_host.h>
#include <understudy/strings.h>

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

static us_sightings *notes;
static bool (*takes_notes)(void);

static void note_read(const char *key, int32_t type)
{
    const size_t count = notes->read_count;
    /* No command can send a binder, and the runtime keeps its services in a bundle. */
    if (type == US_VALUE_BINDER || count >= US_MOST_READS || strlen(key) >= sizeof notes->reads[0].key ||
        (takes_notes && !takes_notes()))
        return;
    for (size_t i = 0; i < count; i++) {
        if (notes->reads[i].type == type && strcmp(notes->reads[i].key, key) == 0)
            return;
    }
    snprintf(notes->reads[count].key, sizeof notes->reads[count].key, "%s", key);
    notes->reads[count].type = type;
    notes->read_count++;
}

static void note_exception(const us_exception *exception, const void *caller)
{
    if (!us_module_place((uintptr_t)caller - 1, notes->thrown_at, sizeof notes->thrown_at))
        return;
    snprintf(notes->thrown, sizeof notes->thrown, "%s", us_exception_text(exception));
    snprintf(notes->thrown_class, sizeof notes->thrown_class, "%s", us_exception_class(exception));
}

bool us_app_observer_start(bool (*applies)(void))
{
    void *memory = mmap(NULL, sizeof *notes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return false;
    notes = memory;
    takes_notes = applies;
    us_observers = (us_observer_set){note_read, note_exception};
    return true;
}

void us_app_observer_stop(void)
{
    us_observers = (us_observer_set){0};
    if (notes)
        munmap(notes, sizeof *notes);
    notes = NULL;
}

#define COPY_TEXT(to, from) snprintf((to), sizeof(to), "%.*s", (int)sizeof(to) - 1, (from))

/* The code under test may have scribbled over the notes. */
void us_app_observer_collect(us_sightings *sightings)
{
    sightings->read_count = notes->read_count <= US_MOST_READS ? notes->read_count : 0;
    for (size_t i = 0; i < sightings->read_count; i++) {
        COPY_TEXT(sightings->reads[i].key, notes->reads[i].key);
        sightings->reads[i].type = notes->reads[i].type;
    }
    COPY_TEXT(sightings->thrown, notes->thrown);
    COPY_TEXT(sightings->thrown_class, notes->thrown_class);
    COPY_TEXT(sightings->thrown_at, notes->thrown_at);
    notes->read_count = 0;
    notes->thrown[0] = notes->thrown_class[0] = notes->thrown_at[0] = '\0';
}
