#include "fuzz/audit/collision_kind.h"

typedef enum topic {
    LINK,
    CUSTOM_SCHEME,
    ANY_HOST,
    CUSTOM_ACTION,
    BROWSER, /* the first that is commonplace */
    STANDARD_SCHEME,
    STANDARD_ACTION,
    LAUNCHER,
    SHARE,
    FILE_TYPE,
    WILDCARD_TYPE
} topic;

static const char *const topic_names[] = {"link",    "custom-scheme",   "any-host",        "custom-action",
                                          "browser", "standard-scheme", "standard-action", "launcher",
                                          "share",   "file-type",       "wildcard-type"};

bool us_scheme_is_web(const char *scheme)
{
    return us_streq(scheme, "http") || us_streq(scheme, "https");
}

/* Any number of apps is expected to handle these. */
static bool is_standard_scheme(const char *scheme)
{
    static const char *const standard[] = {
        "",    "about", "content", "data", "file", "ftp", "geo",   "javascript", "mailto",   "market",
        "mms", "mmsto", "package", "rtsp", "sip",  "sms", "smsto", "tel",        "voicemail"};
    for (size_t i = 0; i < sizeof standard / sizeof *standard; i++) {
        if (us_streq(scheme, standard[i]))
            return true;
    }
    return false;
}

static bool is_standard_action(const char *action)
{
    return us_starts_with(action, "android.") || us_starts_with(action, "androidx.") ||
           us_starts_with(action, "com.android.") || us_starts_with(action, "com.google.android.");
}

/* With a NULL host: whether it names any at all. */
static bool names_host(const us_filter *filter, const char *host)
{
    US_EACH(authority, filter->authorities) {
        if (*authority->folded && (!host || us_authority_takes_host(authority, host)))
            return true;
    }
    return filter->ssps.count;
}

static bool takes_every_link(const us_filter *filter)
{
    return !names_host(filter, NULL) &&
           (!filter->authorities.count || (!filter->paths.count && !filter->groups.count));
}

bool us_takes_some_links_of_any_host(const us_filter *filter)
{
    US_EACH(authority, filter->authorities) {
        if (!*authority->folded)
            return !takes_every_link(filter);
    }
    return false;
}

static topic classify(const us_filter *left, const us_filter *right, const char *action, const char *scheme,
                      const char *host, const char *type)
{
    if (type && us_streq(strchr(type, '/'), "/*"))
        return WILDCARD_TYPE;
    if (us_scheme_is_web(scheme) && names_host(left, host) && names_host(right, host))
        return LINK;
    if (scheme && !us_scheme_is_web(scheme) && !is_standard_scheme(scheme))
        return CUSTOM_SCHEME;
    if (!is_standard_action(action))
        return CUSTOM_ACTION;
    if (us_streq(action, US_ACTION_SEND) || us_streq(action, US_ACTION_SEND_MULTIPLE))
        return SHARE;
    if (type)
        return FILE_TYPE;
    if (us_scheme_is_web(scheme))
        return takes_every_link(left) || takes_every_link(right) ? BROWSER : ANY_HOST;
    if (scheme)
        return STANDARD_SCHEME;
    return us_streq(action, US_ACTION_MAIN) ? LAUNCHER : STANDARD_ACTION;
}

bool us_collision_is_notable(const us_filter *left, const us_filter *right, const char *action,
                             const char *scheme, bool counts_any_host)
{
    const topic about = classify(left, right, action, scheme, NULL, left->types.count ? "" : NULL);
    return about < BROWSER && (about != ANY_HOST || counts_any_host);
}

static bool asks_for_verification(const us_filter *filter, const char *host)
{
    return filter->auto_verify && us_filter_has_category(filter, US_CATEGORY_BROWSABLE) &&
           names_host(filter, host);
}

/* Counts the packages among the matches; with a `host`, only those that ask to be verified for it. */
static size_t count_packages(const us_matches *matches, const char *host, const char **last)
{
    us_map seen = {0};
    US_EACH(match, *matches) {
        if (host && !asks_for_verification(match->filter, host))
            continue;
        *last = match->component->package->name;
        us_map_put(&seen, *last, match);
    }
    const size_t count = seen.count;
    us_map_free(&seen);
    return count;
}

static void add_verification(us_finding *finding, const us_matches *matches, const char *host,
                             us_text *reason)
{
    const char *package = NULL;
    const size_t asking = count_packages(matches, host, &package);
    if (asking == 1)
        us_text_printf(reason, "; link verification would settle it for %s", package);
    else if (asking)
        us_text_printf(reason,
                       "; link verification would settle it if the host vouches for only one of the %zu "
                       "that ask",
                       asking);
    else
        us_text_add(reason, "; link verification would settle it, but none asks for it with autoVerify");
    json_object_set_new(finding->details, "verification",
                        json_string(asking == 1 ? "one-asks"
                                    : asking    ? "several-ask"
                                                : "none-asks"));
}

/* A new string: what the packages contend for. */
static char *bone_of(topic about, const us_intent *intent, bool is_named)
{
    const us_uri *uri = intent->data;
    switch (about) {
    case LINK:
    case ANY_HOST:
    case BROWSER:
        return is_named ? us_format("links to %s", uri->host)
                        : us_strdup(about == LINK ? "the same links" : "links to any host");
    case CUSTOM_SCHEME:
    case STANDARD_SCHEME:
        return us_format("the scheme %s", uri->scheme);
    case FILE_TYPE:
        return us_format("the type %s", intent->type);
    case WILDCARD_TYPE:
        return us_format("the wildcard type %s", intent->type);
    case SHARE:
        return us_format("a share of %s", intent->type ? intent->type : "no type");
    default:
        return us_format("the action %s", intent->action);
    }
}

static char *identity_of(const char *bone, const us_intent *intent, const us_matches *matches)
{
    us_strings names = {0};
    us_text identity = {0};
    us_matches_names(matches, &names);
    us_text_printf(&identity, "collision %s %s", intent->action, bone);
    US_EACH(name, names)
        us_text_printf(&identity, " %s", *name);
    us_strings_free(&names);
    return us_text_take(&identity);
}

us_finding *us_collision_new(us_subject *subject, const us_match *left, const us_match *right,
                             const us_intent *intent, const char *identity)
{
    const char *scheme = us_uri_scheme(intent->data), *host = us_uri_host(intent->data), *package = NULL;
    const topic about = classify(left->filter, right->filter, intent->action, scheme, host, intent->type);
    const us_matches *matches = us_subject_query(subject, US_ACTIVITY, intent, true);
    const bool is_named = us_scheme_is_web(scheme) && host &&
                          (names_host(left->filter, host) || names_host(right->filter, host));
    char *bone = bone_of(about, intent, is_named);
    char *own_identity = identity ? NULL : identity_of(bone, intent, matches);
    const us_match *blamed =
        (about == ANY_HOST || about == BROWSER) && names_host(left->filter, host) ? right : left;
    us_finding *finding = us_finding_new(US_FINDING_COLLISION, identity ? identity : own_identity,
                                         blamed->component, blamed->filter);
    us_text reason = {0};
    us_text_printf(&reason, "%zu packages take %s", count_packages(matches, NULL, &package), bone);
    if (about == ANY_HOST && is_named)
        us_text_printf(&reason, ", as %s has host=\"*\"", blamed->component->package->name);
    if (is_named && !intent->type && us_streq(intent->action, US_ACTION_VIEW))
        add_verification(finding, matches, host, &reason);
    else if (about == CUSTOM_SCHEME)
        us_text_add(&reason, "; link verification cannot settle a custom scheme");
    const int32_t rank = 2 * (int32_t)about + (about == ANY_HOST && !is_named);
    us_finding_describe(finding, topic_names[about], about < BROWSER ? rank : US_RANK_COMMONPLACE + rank,
                        us_text_take(&reason));
    us_subject_attest(subject, finding, intent, true);
    US_PUSH(finding->script, us_adb_line(intent, "cmd package query-activities --components"));
    US_PUSH(finding->script, us_strdup(finding->adb));
    us_free(own_identity);
    us_free(bone);
    return finding;
}
