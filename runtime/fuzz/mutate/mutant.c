#include "fuzz/mutate/mutant.h"

static void set_text(us_text *text, bool *has, const char *value)
{
    us_text_clear(text);
    us_text_add(text, value ? value : "");
    *has = value;
}

void us_mutant_load(us_mutant *mutant, const us_intent *intent)
{
    mutant->action = intent->action;
    mutant->category_count = 0;
    for (size_t i = 0; i < intent->categories.count && i < US_MUTANT_CATEGORIES; i++)
        mutant->categories[mutant->category_count++] = intent->categories.items[i];
    set_text(&mutant->data, &mutant->has_data, us_uri_string(intent->data));
    set_text(&mutant->type, &mutant->has_type, intent->type);
}

void us_mutant_assign(us_mutant *mutant, const us_mutant *source)
{
    mutant->action = source->action;
    memcpy(mutant->categories, source->categories, sizeof mutant->categories);
    mutant->category_count = source->category_count;
    set_text(&mutant->data, &mutant->has_data, source->has_data ? source->data.bytes : NULL);
    set_text(&mutant->type, &mutant->has_type, source->has_type ? source->type.bytes : NULL);
}

void us_mutant_release(us_mutant *mutant)
{
    us_text_free(&mutant->data);
    us_text_free(&mutant->type);
}

us_intent us_mutant_view(const us_mutant *mutant, const us_profile *profile)
{
    return (us_intent){.action = (char *)mutant->action,
                       .type = mutant->has_type ? mutant->type.bytes : NULL,
                       .data = mutant->has_data ? us_uri_parse_on(profile, mutant->data.bytes) : NULL,
                       .categories = {(char **)mutant->categories, mutant->category_count, 0}};
}

us_intent *us_mutant_to_intent(const us_mutant *mutant, const us_profile *profile)
{
    const us_intent view = us_mutant_view(mutant, profile);
    us_intent *intent = us_intent_new(view.action);
    intent->type = us_strdup(view.type);
    intent->data = view.data;
    US_EACH(category, view.categories)
        us_intent_add_category(intent, *category);
    return intent;
}

/* A stretch of a text, by offsets. */
typedef struct span {
    size_t start, end;
} span;

/* Where the parts of a URI lie, with their openings. One that is missing is empty, where it would stand. */
typedef struct outline {
    span scheme, slashes, user, host, port, path, query, fragment;
} outline;

static span next_span(span previous, size_t length)
{
    return (span){previous.end, previous.end + length};
}

static outline outline_of(const char *text)
{
    outline parts;
    const char *colon = strchr(text, ':');
    parts.scheme = (span){0, colon ? (size_t)(colon - text) + 1 : 0};
    const bool hierarchical = text[parts.scheme.end] == '/' && text[parts.scheme.end + 1] == '/';
    parts.slashes = next_span(parts.scheme, hierarchical ? 2 : 0);
    const char *authority = text + parts.slashes.end;
    const size_t length = hierarchical ? strcspn(authority, "/?#") : 0;
    const char *at_sign = memrchr(authority, '@', length);
    parts.user = next_span(parts.slashes, at_sign ? (size_t)(at_sign - authority) + 1 : 0);
    const char *host = text + parts.user.end, *end = authority + length;
    const char *port = memrchr(host, ':', (size_t)(end - host));
    parts.host = next_span(parts.user, (size_t)((port ? port : end) - host));
    parts.port = next_span(parts.host, port ? (size_t)(end - port) : 0);
    parts.path = next_span(parts.port, strcspn(end, "?#"));
    parts.query = next_span(parts.path, strcspn(text + parts.path.end, "#"));
    parts.fragment = next_span(parts.query, strlen(text + parts.query.end));
    return parts;
}

static void replace_bytes(us_text *text, span old, const char *bytes, size_t length)
{
    const size_t tail = text->length - old.end;
    us_text_add_bytes(text, bytes, length); /* makes room */
    memmove(text->bytes + old.start + length, text->bytes + old.end, tail);
    memcpy(text->bytes + old.start, bytes, length);
    text->length = old.start + length + tail;
    text->bytes[text->length] = '\0';
}

static void replace(us_text *text, span old, const char *fresh)
{
    replace_bytes(text, old, fresh, strlen(fresh));
}

static void insert(us_text *text, size_t at, const char *fresh)
{
    replace(text, (span){at, at}, fresh);
}

/* One whole character of the span; empty if the span is. */
static span any_character(const us_text *text, span within, us_random *random)
{
    if (within.start == within.end)
        return within;
    span character = {within.start + us_random_below(random, within.end - within.start), 0};
    while (character.start > within.start && (text->bytes[character.start] & 0xc0) == 0x80)
        character.start--;
    for (character.end = character.start + 1; (text->bytes[character.end] & 0xc0) == 0x80;)
        character.end++;
    return character;
}

static void flip_case(us_text *text, span within, us_random *random)
{
    char *letter = text->bytes + any_character(text, within, random).start;
    if ((*letter | 0x20) >= 'a' && (*letter | 0x20) <= 'z')
        *letter ^= 0x20;
}

static void encode_character(us_text *text, span character)
{
    static const char hex[] = "0123456789ABCDEF";
    for (size_t at = character.end; at-- > character.start;) {
        const unsigned char byte = (unsigned char)text->bytes[at];
        replace_bytes(text, (span){at, at + 1}, (const char[]){'%', hex[byte >> 4], hex[byte & 15]}, 3);
    }
}

static void mutate_character(us_text *text, span within, us_random *random)
{
    static const char *const odd[] = {".", "..", "/", "\\", "%", "%2F", "%2e", "%00", "%zz", "%5C", "%40",
                                      "@", ":",  "*", "a",  "1", "%20", ";",   "&",   "?",   "#",   "%C4%B1"};
    const span character = any_character(text, within, random);
    char twin[8] = "";
    switch (us_random_below(random, 6)) {
    case 0:
        flip_case(text, within, random);
        break;
    case 1:
        encode_character(text, character);
        break;
    case 2:
        replace(text, character, "");
        break;
    case 3:
        memcpy(twin, text->bytes + character.start, (character.end - character.start) % sizeof twin);
        insert(text, character.start, twin);
        break;
    case 4:
        replace(text, character, US_PICK(random, odd));
        break;
    default:
        insert(text, character.end, US_PICK(random, odd));
    }
}

static void mutate_authority(us_text *text, const outline *parts, us_random *random)
{
    static const char *const ports[] = {"",     ":",   ":80", ":443", ":8080",  ":0",         ":080",
                                        ":+80", ":-1", ":x",  ":1:2", ":65536", ":4294967376"};
    static const char *const users[] = {"",      "@", "user@", "user:secret@", "a@b@", "other.example\\@",
                                        "a%40b@"};
    static const char *const before[] = {"www.", ".", "other", "a.b.", "other.example\\", "other.example\\.",
                                         "["};
    static const char *const after[] = {
        ".", ".other.example", "\\@other.example", "\\.other.example", "\\", "@other.example", "]", "%2F"};
    const char *dot = memchr(text->bytes + parts->host.start, '.', parts->host.end - parts->host.start);
    if (parts->slashes.start == parts->slashes.end) {
        insert(text, parts->slashes.start, "//");
        return;
    }
    switch (us_random_below(random, 6)) {
    case 0:
        replace(text, parts->port, US_PICK(random, ports));
        break;
    case 1:
        replace(text, parts->user, US_PICK(random, users));
        break;
    case 2:
        insert(text, parts->host.start, US_PICK(random, before));
        break;
    case 3:
        insert(text, parts->host.end, US_PICK(random, after));
        break;
    case 4:
        replace(text, (span){parts->host.start, dot ? (size_t)(dot - text->bytes) + 1 : parts->host.end}, "");
        break;
    default:
        mutate_character(text, parts->host, random);
    }
}

static void mutate_path(us_text *text, const outline *parts, us_random *random)
{
    static const char *const before[] = {"/", "/.", "/..", "/a/..", "/a.b", "\\"};
    static const char *const after[] = {"/", "/a", "/..", "/../a", ".", ".a", "1", ";a", "%2F"};
    static const char *const queries[] = {"", "?", "?a", "?a=1", "?a=1&b=2", "?a;b", "?a=%26"};
    static const char *const fragments[] = {"", "#", "#a", "#/a?b"};
    switch (us_random_below(random, 8)) {
    case 0:
        insert(text, parts->path.start, US_PICK(random, before));
        break;
    case 1:
    case 2:
        insert(text, parts->path.end, US_PICK(random, after));
        break;
    case 3:
        replace(text, parts->query, US_PICK(random, queries));
        break;
    case 4:
        replace(text, parts->fragment, US_PICK(random, fragments));
        break;
    default:
        mutate_character(text, (span){parts->path.start, parts->fragment.end}, random);
    }
}

static span part_at(const outline *parts, size_t index)
{
    const span all[] = {parts->scheme, parts->slashes,
                        parts->host,   {parts->slashes.start, parts->port.end},
                        parts->path,   {parts->path.start, parts->fragment.end},
                        parts->query};
    return all[index % (sizeof all / sizeof *all)];
}

static void mutate_data(us_mutant *mutant, us_random *random, const us_intent *donor)
{
    static const char *const bare[] = {"content://a/b", "file:///a", "https://other.example/", ":", "/a"};
    us_text *text = &mutant->data;
    if (!mutant->has_data) {
        set_text(text, &mutant->has_data, donor->data ? donor->data->text : US_PICK(random, bare));
        return;
    }
    const outline parts = outline_of(text->bytes);
    const size_t choice = us_random_below(random, 16), part = us_random_below(random, 256);
    if (choice < 6) {
        mutate_authority(text, &parts, random);
    } else if (choice < 11) {
        mutate_path(text, &parts, random);
    } else if (choice < 12) {
        mutate_character(text, parts.scheme, random);
    } else if (choice < 14 && donor->data) {
        const outline theirs = outline_of(donor->data->text);
        const span gift = part_at(&theirs, part);
        replace_bytes(text, part_at(&parts, part), donor->data->text + gift.start, gift.end - gift.start);
    } else {
        replace(text, part_at(&parts, part), "");
    }
}

static void mutate_type(us_mutant *mutant, us_random *random, const us_intent *donor)
{
    static const char *const subtypes[] = {"/*", "", "/", "/other", "/plain;charset=utf-8"};
    us_text *text = &mutant->type;
    const size_t slash = strcspn(text->bytes, "/");
    switch (mutant->has_type ? us_random_below(random, 6) : 0) {
    case 0:
        set_text(text, &mutant->has_type, donor->type ? donor->type : "*/*");
        break;
    case 1:
        replace(text, (span){0, slash}, "*");
        break;
    case 2:
        flip_case(text, (span){0, text->length}, random);
        break;
    case 3:
        set_text(text, &mutant->has_type, NULL);
        break;
    default:
        replace(text, (span){slash, text->length}, US_PICK(random, subtypes));
    }
}

static void mutate_categories(us_mutant *mutant, us_random *random, const us_intent *donor)
{
    static const char *const usual[] = {US_CATEGORY_DEFAULT, US_CATEGORY_BROWSABLE, US_CATEGORY_LAUNCHER};
    if (mutant->category_count > us_random_below(random, US_MUTANT_CATEGORIES)) {
        const size_t dropped = us_random_below(random, mutant->category_count);
        mutant->categories[dropped] = mutant->categories[--mutant->category_count];
        return;
    }
    const char *category =
        donor->categories.count ? US_PICK_ITEM(random, donor->categories) : US_PICK(random, usual);
    for (size_t i = 0; i < mutant->category_count; i++) {
        if (us_streq(mutant->categories[i], category))
            return;
    }
    mutant->categories[mutant->category_count++] = category;
}

void us_mutant_mutate(us_mutant *mutant, us_random *random, const us_intent *donor)
{
    const size_t choice = us_random_below(random, 32);
    if (choice == 0)
        mutant->action = NULL;
    else if (choice == 1)
        set_text(&mutant->data, &mutant->has_data, NULL);
    else if (choice < 4)
        mutant->action = donor->action;
    else if (choice < 7)
        mutate_categories(mutant, random, donor);
    else if (choice < (mutant->has_type ? 20U : 8U))
        mutate_type(mutant, random, donor);
    else
        mutate_data(mutant, random, donor);
}
