/* A hash map from strings to pointers. Start from {0}. Keys are borrowed and must outlive their entry. */
#ifndef US_BASE_MAP_H
#define US_BASE_MAP_H

#include <understudy/types.h>

typedef struct us_map_entry {
    const char *key; /* NULL in a free entry */
    void *value;
    uint32_t hash;
} us_map_entry;

typedef struct us_map {
    us_map_entry *entries; /* `capacity` of them, in no useful order */
    size_t count, capacity;
} us_map;

void *us_map_get(const us_map *map, const char *key);
void us_map_put(us_map *map, const char *key, void *value);
void us_map_free(us_map *map);

#endif
