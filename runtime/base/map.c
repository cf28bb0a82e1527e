#include "base/map.h"

#include <understudy/strings.h>

#include <string.h>

static uint32_t hash_of(const char *key)
{
    uint32_t hash = 2166136261U;
    for (; *key; key++)
        hash = (hash ^ (uint8_t)*key) * 16777619U;
    return hash ^ hash >> 15;
}

static us_map_entry *entry_for(const us_map *map, const char *key, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        us_map_entry *entry = &map->entries[i & (map->capacity - 1)];
        if (!entry->key || (entry->hash == hash && strcmp(entry->key, key) == 0))
            return entry;
    }
}

static void grow(us_map *map)
{
    const us_map old = *map;
    map->capacity = old.capacity ? old.capacity * 2 : 8;
    map->entries = us_alloc(map->capacity * sizeof *map->entries);
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.entries[i].key)
            *entry_for(map, old.entries[i].key, old.entries[i].hash) = old.entries[i];
    }
    us_free(old.entries);
}

void *us_map_get(const us_map *map, const char *key)
{
    return map->count ? entry_for(map, key, hash_of(key))->value : NULL;
}

void us_map_put(us_map *map, const char *key, void *value)
{
    if (map->count * 2 >= map->capacity)
        grow(map);
    const uint32_t hash = hash_of(key);
    us_map_entry *entry = entry_for(map, key, hash);
    map->count += !entry->key;
    *entry = (us_map_entry){key, value, hash};
}

void us_map_free(us_map *map)
{
    us_free(map->entries);
    *map = (us_map){0};
}
