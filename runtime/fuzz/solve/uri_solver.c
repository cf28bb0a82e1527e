#include "fuzz/solve/uri_solver.h"

#include <stdio.h>

enum { STATE_BUDGET = 200000 };

/* The segments of a scheme-specific part, and the fragment, which lies outside it. */
enum { USER, HOST, PORT, PATH, QUERY, FRAGMENT, PART_COUNT };

/* What a URI may have, beyond host and path, to satisfy an ssp pattern as well. */
enum { WITH_QUERY = 1, WITH_PORT = 2, WITH_USER = 4, WITH_ODD_HOST = 8, SHAPE_COUNT = 16 };

#define RANGES(...) \
    .ranges = (const us_unit_range[]){__VA_ARGS__}, \
    .range_count = sizeof((us_unit_range[]){__VA_ARGS__}) / sizeof(us_unit_range)
#define STAGES(...) \
    { \
        .stages = (const us_stage[]){__VA_ARGS__}, \
        .count = sizeof((us_stage[]){__VA_ARGS__}) / sizeof(us_stage) \
    }
#define ANY_MORE .inverted = true, .most = US_UNBOUNDED

static const us_automaton nothing;
static const us_automaton after_slash = STAGES({RANGES({'/', '/'}), .least = 1, .most = 1}, {ANY_MORE});
static const us_automaton after_backslash = STAGES({RANGES({'\\', '\\'}), .least = 1, .most = 1}, {ANY_MORE});
static const us_automaton digits = STAGES({RANGES({'0', '9'}), .least = 1, .most = 9});
static const us_automaton no_ampersand = STAGES({RANGES({'&', '&'}), ANY_MORE});
static const us_automaton no_delimiter = STAGES({RANGES({'/', '/'}, {':', ':'}, {'?', '@'}), ANY_MORE});

typedef struct solver {
    const us_problem *problem;
    const char *scheme;
    int64_t budget;
    us_text_puzzle demands;        /* each on one of the parts above, or on the whole ssp */
    const us_authority *authority; /* NULL if the URI needs no host */
    int32_t port;
    const us_automaton *host;
    us_text parts[PART_COUNT];
    int shape;
    bool has_query, has_fragment;
    us_arena arena;
    us_uri *uri;
} solver;

static void add_route(us_filter_model *model, int kind, const us_automaton *automaton, size_t group)
{
    model->routes[model->route_count++] = (us_route){kind, automaton, group};
}

void us_filter_model_init(us_filter_model *model, us_arena *arena, const us_filter *filter)
{
    const size_t most = filter->paths.count + filter->groups.count + filter->ssps.count + 1;
    *model = (us_filter_model){.filter = filter, .routes = us_arena_alloc(arena, most * sizeof(us_route))};
    if (!filter->schemes.count || (!filter->ssps.count && !filter->authorities.count)) {
        add_route(model, US_ROUTE_OPEN, NULL, 0);
        return;
    }
    if (filter->authorities.count) {
        if (!filter->paths.count && !filter->groups.count)
            add_route(model, US_ROUTE_HOST, NULL, 0);
        US_EACH(path, filter->paths)
            add_route(model, US_ROUTE_PATH, us_automaton_of_pattern(arena, path), 0);
        model->group_parts = us_arena_alloc(arena, (filter->groups.count + 1) * sizeof *model->group_parts);
        for (size_t g = 0; g < filter->groups.count; g++) {
            const us_filter_group *group = &filter->groups.items[g];
            model->group_parts[g] = us_arena_alloc(arena, (group->parts.count + 1) * sizeof(us_automaton *));
            for (size_t p = 0; p < group->parts.count; p++)
                model->group_parts[g][p] = us_automaton_of_pattern(arena, &group->parts.items[p].pattern);
            if (group->allow && group->parts.count)
                add_route(model, US_ROUTE_GROUP, NULL, g);
        }
    }
    US_EACH(ssp, filter->ssps)
        add_route(model, US_ROUTE_SSP, us_automaton_of_pattern(arena, ssp), 0);
}

static us_solvability best(us_solvability one, us_solvability other)
{
    return one > other ? one : other;
}

/* The narrower of two authorities that share a host and a port, or NULL. */
static const us_authority *meet(const us_authority *left, const us_authority *right)
{
    if (left->port >= 0 && right->port >= 0 && left->port != right->port)
        return NULL;
    if (right->wild && us_ends_with(left->folded, right->folded) &&
        !(left->wild && us_streq(left->folded, right->folded)))
        return left;
    if (left->wild)
        return us_ends_with(right->folded, left->folded) ? right : NULL;
    return !right->wild && us_streq(left->folded, right->folded) ? left : NULL;
}

bool us_hosts_may_meet(const us_filter *left, const us_filter *right)
{
    const us_filter *const both[] = {left, right};
    for (size_t i = 0; i < 2; i++) {
        if (!both[i]->schemes.count || !both[i]->authorities.count || both[i]->ssps.count)
            return true;
    }
    US_EACH(one, left->authorities) {
        US_EACH(other, right->authorities) {
            if (meet(one, other))
                return true;
        }
    }
    return false;
}

static bool demands_on(const solver *s, int32_t part)
{
    for (size_t i = 0; i < s->demands.demand_count; i++) {
        if (s->demands.demands[i].segment == part && !s->demands.demands[i].refuses)
            return true;
    }
    return false;
}

/* Copies the demands on `part` to `segment` of a puzzle. */
static void pose(const solver *s, int32_t part, bool refusals_only, us_text_puzzle *puzzle, int32_t segment)
{
    for (size_t i = 0; i < s->demands.demand_count; i++) {
        const us_demand *demand = &s->demands.demands[i];
        if (demand->segment == part && (demand->refuses || !refusals_only))
            us_text_puzzle_add(puzzle, demand->automaton, demand->refuses, segment);
    }
}

static us_solvability search_part(solver *s, int32_t part, us_text *text)
{
    us_text_puzzle puzzle = {.segment_count = 1};
    pose(s, part, false, &puzzle, 0);
    return us_text_search(&puzzle, text, &s->budget);
}

/* After a host the path is empty, or starts with what ended the authority. */
static us_solvability search_path(solver *s, us_text_puzzle *puzzle, int32_t segment, us_text *bodies)
{
    const us_automaton *const starts[] = {&nothing, &after_slash, &after_backslash};
    const size_t count = s->problem->profile->backslash_ends_authority ? 3 : 2;
    us_solvability result = US_IMPOSSIBLE;
    pose(s, PATH, false, puzzle, segment);
    for (size_t i = 0; i < count && result != US_SOLVED; i++) {
        us_text_puzzle_add(puzzle, starts[i], false, segment);
        result = best(result, us_text_search(puzzle, bodies, &s->budget));
        puzzle->demand_count--;
    }
    return result;
}

static us_solvability search_plain(solver *s)
{
    const us_authority *authority = s->authority;
    const char *host = authority->host + authority->wild;
    if (authority->wild && (!*host || *host == '.'))
        us_text_add(&s->parts[HOST], *host ? "www" : "example.com");
    us_text_add(&s->parts[HOST], host);
    return search_path(s, &(us_text_puzzle){.segment_count = 1}, 0, &s->parts[PATH]);
}

static us_solvability search_shape(solver *s)
{
    char port[16] = "";
    if (s->port >= 0 || s->shape & WITH_PORT)
        snprintf(port, sizeof port, s->port >= 0 ? ":%d" : ":", s->port);
    us_text_puzzle puzzle = {
        .openings = {"//", s->shape & WITH_USER ? "@" : "", port, "", s->shape & WITH_QUERY ? "?" : ""},
        .segment_count = QUERY + 1};
    pose(s, US_WHOLE_TEXT, false, &puzzle, US_WHOLE_TEXT);
    us_text_puzzle_add(&puzzle, s->host, false, HOST);
    us_text_puzzle_add(&puzzle, s->shape & WITH_PORT ? &digits : &nothing, false, PORT);
    if (!(s->shape & WITH_ODD_HOST))
        us_text_puzzle_add(&puzzle, &no_delimiter, false, HOST);
    if (!(s->shape & WITH_USER))
        us_text_puzzle_add(&puzzle, &nothing, false, USER);
    if (!(s->shape & WITH_QUERY))
        us_text_puzzle_add(&puzzle, &nothing, false, QUERY);
    return search_path(s, &puzzle, PATH, s->parts);
}

/* One filter reads the ssp as a whole, while the other reads the host and the path in it. */
static us_solvability search_ssp_with_host(solver *s)
{
    us_solvability result = US_IMPOSSIBLE;
    for (s->shape = 0; s->shape < SHAPE_COUNT; s->shape++) {
        if ((s->shape & WITH_PORT && s->port >= 0) || (!(s->shape & WITH_QUERY) && demands_on(s, QUERY)))
            continue;
        result = best(result, search_shape(s));
        if (result == US_SOLVED)
            break;
    }
    s->has_query = s->shape & WITH_QUERY;
    return result;
}

static us_solvability search_piece(solver *s, const us_automaton *wanted, us_text *piece)
{
    us_text_puzzle puzzle = {.segment_count = 1};
    pose(s, QUERY, true, &puzzle, 0);
    us_text_puzzle_add(&puzzle, wanted, false, 0);
    us_text_puzzle_add(&puzzle, &no_ampersand, false, 0);
    if (us_text_search(&puzzle, piece, &s->budget) == US_SOLVED)
        return US_SOLVED;
    puzzle.demand_count--; /* a final '&' can stay in a piece */
    return us_text_search(&puzzle, piece, &s->budget);
}

/* Each demand on the query gets a piece of its own. What an ssp pattern needed stays last. */
static us_solvability search_query(solver *s)
{
    us_text query = {0}, piece = {0};
    size_t pieces = 0;
    us_solvability result = US_SOLVED;
    for (size_t i = 0; i < s->demands.demand_count && result == US_SOLVED; i++) {
        const us_demand *demand = &s->demands.demands[i];
        if (demand->segment != QUERY || demand->refuses)
            continue;
        result = search_piece(s, demand->automaton, &piece);
        us_text_printf(&query, "%s%s", pieces++ ? "&" : "", us_text_string(&piece));
    }
    if (pieces) {
        /* A lone piece would be split at ';', and an empty last one dropped. */
        const bool fragile = pieces == 1 ? strchr(query.bytes, ';') != NULL : !piece.length;
        if (s->parts[QUERY].length || fragile)
            us_text_printf(&query, "&%s", s->parts[QUERY].length ? s->parts[QUERY].bytes : "a");
        us_text_clear(&s->parts[QUERY]);
        us_text_add(&s->parts[QUERY], query.bytes);
        s->has_query = true;
    }
    us_text_free(&query);
    us_text_free(&piece);
    return result;
}

static us_solvability search_parts(solver *s)
{
    for (size_t i = 0; i < PART_COUNT; i++)
        us_text_clear(&s->parts[i]);
    s->shape = 0;
    s->has_query = false;
    s->has_fragment = demands_on(s, FRAGMENT);
    if (!s->authority)
        return search_part(s, US_WHOLE_TEXT, &s->parts[PATH]);
    us_solvability result = demands_on(s, US_WHOLE_TEXT) ? search_ssp_with_host(s) : search_plain(s);
    if (result == US_SOLVED)
        result = search_query(s);
    if (result == US_SOLVED && s->has_fragment)
        result = search_part(s, FRAGMENT, &s->parts[FRAGMENT]);
    return result;
}

static void add_part(us_text *text, const char *opening, const us_text *part, const char *plain)
{
    us_text_add(text, opening);
    us_text_add_uri_encoded(text, us_text_string(part), plain);
}

static void add_authority(const solver *s, us_text *text)
{
    const char *host = us_text_string(&s->parts[HOST]);
    const bool literal_address =
        s->problem->profile->port_is_trailing_digits && *host == '[' && us_ends_with(host, "]");
    add_part(text, "//", &s->parts[USER], ":");
    add_part(text, s->shape & WITH_USER ? "@" : "", &s->parts[HOST], literal_address ? "[]:" : "");
    if (s->port >= 0)
        us_text_printf(text, ":%d", s->port);
    add_part(text, s->shape & WITH_PORT ? ":" : "", &s->parts[PORT], "");
}

static us_uri *assemble(const solver *s)
{
    static const char in_path[] = "/:@=&+,;$", in_query[] = "/:@=&+,;$?";
    us_text text = {0};
    us_text_printf(&text, "%s:", s->scheme);
    if (s->authority) {
        add_authority(s, &text);
        const char *path = us_text_string(&s->parts[PATH]);
        us_text_add_bytes(&text, path, *path != '\0');
        us_text_add_uri_encoded(&text, path + (*path != '\0'), in_path);
    } else if (!demands_on(s, US_WHOLE_TEXT) &&
               (us_streq(s->scheme, "http") || us_streq(s->scheme, "https"))) {
        us_text_add(&text, "//example.com");
    } else {
        add_part(&text, "", &s->parts[PATH], in_query);
    }
    if (s->has_query)
        add_part(&text, "?", &s->parts[QUERY], in_query);
    if (s->has_fragment)
        add_part(&text, "#", &s->parts[FRAGMENT], in_query);
    us_uri *uri = us_uri_parse_on(s->problem->profile, text.bytes);
    us_text_free(&text);
    return uri;
}

static int32_t part_read_by(const us_group_part *part)
{
    return part->part == US_URI_PART_PATH ? PATH : part->part == US_URI_PART_QUERY ? QUERY : FRAGMENT;
}

static bool is_refused(const solver *s, const us_automaton *automaton)
{
    for (size_t i = 0; i < s->demands.demand_count; i++) {
        if (s->demands.demands[i].automaton == automaton && s->demands.demands[i].refuses)
            return true;
    }
    return false;
}

static us_solvability solve_demands(solver *s);

/* Any solution must fail one part of the group that blocked the last try. */
static us_solvability evade(solver *s, const us_filter_model *model, const us_filter_group *group)
{
    const us_automaton *const *automata = model->group_parts[group - model->filter->groups.items];
    us_solvability result = US_IMPOSSIBLE;
    for (size_t i = 0; i < group->parts.count && result != US_SOLVED; i++) {
        if (is_refused(s, automata[i]))
            return US_UNDECIDED;
        us_text_puzzle_add(&s->demands, automata[i], true, part_read_by(&group->parts.items[i]));
        result = best(result, solve_demands(s));
        s->demands.demand_count--;
    }
    return result;
}

static bool takes_uri(const us_filter *filter, us_uri *uri)
{
    const us_intent intent = {.data = uri};
    return us_filter_match_typed(filter, &intent, filter->types.count ? "*/*" : NULL, NULL) >= 0;
}

/* The real matcher has the last word on every candidate. */
static us_solvability solve_demands(solver *s)
{
    const us_solvability found = s->demands.demand_count > US_MAX_DEMANDS ? US_UNDECIDED : search_parts(s);
    if (found != US_SOLVED)
        return found;
    us_uri *uri = assemble(s);
    for (size_t i = 0; i < s->problem->count; i++) {
        const us_filter_model *model = s->problem->models[i];
        if (takes_uri(model->filter, uri))
            continue;
        const us_filter_group *group =
            model->group_parts ? us_filter_deciding_group(model->filter, uri) : NULL;
        us_uri_free(uri);
        return group && !group->allow ? evade(s, model, group) : US_UNDECIDED;
    }
    s->uri = uri;
    return US_SOLVED;
}

static bool needs_host(const us_route *route)
{
    return route->kind >= US_ROUTE_HOST;
}

static void demand_route(solver *s, const us_filter_model *model, const us_route *route)
{
    if (route->automaton)
        us_text_puzzle_add(&s->demands, route->automaton, false,
                           route->kind == US_ROUTE_SSP ? US_WHOLE_TEXT : PATH);
    if (route->kind != US_ROUTE_GROUP)
        return;
    const us_filter_group *group = &model->filter->groups.items[route->group];
    for (size_t i = 0; i < group->parts.count; i++)
        us_text_puzzle_add(&s->demands, model->group_parts[route->group][i], false,
                           part_read_by(&group->parts.items[i]));
}

static const us_authority *authority_at(const solver *s, const us_filter *filter, size_t index)
{
    return &filter->authorities.items[(index + s->problem->variant) % filter->authorities.count];
}

/* The host is free of the rest, so one that suits both filters is as good as any other. */
static bool choose_authority(solver *s, const us_filter *left, const us_filter *right)
{
    for (size_t i = 0; i < left->authorities.count; i++) {
        const us_authority *one = authority_at(s, left, i);
        US_EACH(other, right->authorities) {
            s->authority = left == right ? one : meet(one, other);
            s->port = one->port >= 0 || left == right ? one->port : other->port;
            if (s->authority)
                return true;
        }
    }
    return false;
}

static us_solvability solve_ssp_with_each_host(solver *s, const us_filter *filter)
{
    us_solvability result = US_IMPOSSIBLE;
    for (size_t i = 0; i < filter->authorities.count && result != US_SOLVED && s->budget > 0; i++) {
        s->authority = authority_at(s, filter, i);
        s->port = s->authority->port;
        s->host = us_automaton_of_text(&s->arena, s->authority->folded,
                                       s->authority->wild ? US_PATTERN_SUFFIX : US_PATTERN_LITERAL);
        result = best(result, solve_demands(s));
        us_arena_free(&s->arena);
    }
    return result;
}

/* With a single filter both routes are the same. */
static us_solvability solve_routes(solver *s, const us_route *one, const us_route *other)
{
    const us_filter_model *left = s->problem->models[0], *right = s->problem->models[s->problem->count - 1];
    if (one->kind == other->kind && one->automaton && us_automata_clash(one->automaton, other->automaton))
        return US_IMPOSSIBLE;
    s->demands.demand_count = 0;
    s->authority = NULL;
    demand_route(s, left, one);
    if (s->problem->count > 1)
        demand_route(s, right, other);
    if (!needs_host(one) && !needs_host(other))
        return solve_demands(s);
    const us_filter *first = (needs_host(one) ? left : right)->filter;
    const us_filter *second = (needs_host(other) ? right : left)->filter;
    if (one->kind == US_ROUTE_SSP || other->kind == US_ROUTE_SSP)
        return solve_ssp_with_each_host(s, first);
    return choose_authority(s, first, second) ? solve_demands(s) : US_IMPOSSIBLE;
}

static us_solvability solve_each_route(solver *s)
{
    const us_problem *problem = s->problem;
    const us_filter_model *left = problem->models[0];
    us_solvability result = US_IMPOSSIBLE;
    for (size_t i = 0; i < left->route_count; i++) {
        const us_route *one = &left->routes[(i + problem->variant) % left->route_count];
        const size_t others = problem->count > 1 ? problem->models[1]->route_count : 1;
        for (size_t k = 0; k < others; k++) {
            const us_route *other = problem->count > 1 ? &problem->models[1]->routes[k] : one;
            result = best(result, s->budget > 0 ? solve_routes(s, one, other) : US_UNDECIDED);
            if (result == US_SOLVED || s->budget <= 0)
                return best(result, US_UNDECIDED);
        }
    }
    return result;
}

us_solvability us_solve_uri(const us_problem *problem, const char *scheme, us_uri **uri)
{
    if (strchr(scheme, ':'))
        return US_IMPOSSIBLE;
    solver s = {.problem = problem, .scheme = scheme, .budget = STATE_BUDGET};
    const us_solvability result = solve_each_route(&s);
    for (size_t i = 0; i < PART_COUNT; i++)
        us_text_free(&s.parts[i]);
    *uri = s.uri;
    return result;
}
