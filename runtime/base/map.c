#include "base/map.h"

#include <understudy/strings.h>

#include <string.h>

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 32;
}

/* Eight bytes at a time, as the keys are long names. The last word may overlap the one before it. */
static uint32_t hash_of(const char *key)
{
    const size_t length = strlen(key);
    uint64_t hash = length;
    uint64_t word = 0;
    for (size_t at = 0; at + sizeof word < length; at += sizeof word) {
        memcpy(&word, key + at, sizeof word);
        hash = mix(hash, word);
    }
    if (length >= sizeof word)
        memcpy(&word, key + length - sizeof word, sizeof word);
    for (size_t at = 0; length < sizeof word && at < length; at++)
        word = word << 8 | (uint8_t)key[at];
    return (uint32_t)mix(mix(hash, word), 0);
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
