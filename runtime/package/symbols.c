/* The names that enum and flag attributes take in a source manifest. */
#include "package/value.h"

#include <understudy/strings.h>

#include <string.h>

typedef struct symbol {
    const char *name;
    uint32_t value;
} symbol;

/* clang-format off */
static const symbol launch_modes[] = {
    {"standard", 0}, {"singleTop", 1}, {"singleTask", 2}, {"singleInstance", 3}, {"singleInstancePerTask", 4},
    {0}};

static const symbol document_modes[] = {{"none", 0}, {"intoExisting", 1}, {"always", 2}, {"never", 3}, {0}};

static const symbol orientations[] = {
    {"unspecified", UINT32_MAX}, {"landscape", 0}, {"portrait", 1}, {"user", 2}, {"behind", 3}, {"sensor", 4},
    {"nosensor", 5}, {"sensorLandscape", 6}, {"sensorPortrait", 7}, {"reverseLandscape", 8},
    {"reversePortrait", 9}, {"fullSensor", 10}, {"userLandscape", 11}, {"userPortrait", 12}, {"fullUser", 13},
    {"locked", 14}, {0}};

static const symbol config_changes[] = {
    {"mcc", 0x1}, {"mnc", 0x2}, {"locale", 0x4}, {"touchscreen", 0x8}, {"keyboard", 0x10},
    {"keyboardHidden", 0x20}, {"navigation", 0x40}, {"orientation", 0x80}, {"screenLayout", 0x100},
    {"uiMode", 0x200}, {"screenSize", 0x400}, {"smallestScreenSize", 0x800}, {"density", 0x1000},
    {"layoutDirection", 0x2000}, {"colorMode", 0x4000}, {"grammaticalGender", 0x8000},
    {"fontWeightAdjustment", 0x10000000}, {"fontScale", 0x40000000}, {0}};

static const symbol protection_levels[] = {
    {"normal", 0}, {"dangerous", 1}, {"signature", 2}, {"signatureOrSystem", 3}, {"internal", 4},
    {"privileged", 0x10}, {"system", 0x10}, {"development", 0x20}, {"appop", 0x40}, {"pre23", 0x80},
    {"installer", 0x100}, {"verifier", 0x200}, {"preinstalled", 0x400}, {"setup", 0x800}, {"instant", 0x1000},
    {"runtime", 0x2000}, {"oem", 0x4000}, {"vendorPrivileged", 0x8000}, {"role", 0x4000000},
    {"knownSigner", 0x8000000}, {0}};

static const symbol service_types[] = {
    {"dataSync", 0x1}, {"mediaPlayback", 0x2}, {"phoneCall", 0x4}, {"location", 0x8}, {"connectedDevice", 0x10},
    {"mediaProjection", 0x20}, {"camera", 0x40}, {"microphone", 0x80}, {"health", 0x100},
    {"remoteMessaging", 0x200}, {"systemExempted", 0x400}, {"shortService", 0x800},
    {"mediaProcessing", 0x2000}, {"specialUse", 0x40000000}, {0}};
/* clang-format on */

static const struct {
    const symbol *symbols;
    bool are_flags;
} tables[US_ATTR_COUNT] = {
    [US_ATTR_LAUNCH_MODE] = {launch_modes, false},
    [US_ATTR_DOCUMENT_LAUNCH_MODE] = {document_modes, false},
    [US_ATTR_SCREEN_ORIENTATION] = {orientations, false},
    [US_ATTR_CONFIG_CHANGES] = {config_changes, true},
    [US_ATTR_RECREATE_ON_CONFIG_CHANGES] = {config_changes, true},
    [US_ATTR_PROTECTION_LEVEL] = {protection_levels, true},
    [US_ATTR_FOREGROUND_SERVICE_TYPE] = {service_types, true},
};

bool us_attribute_has_symbols(us_attribute attribute)
{
    return tables[attribute].symbols;
}

bool us_attribute_has_flags(us_attribute attribute)
{
    return tables[attribute].are_flags;
}

uint32_t us_source_symbols(us_attribute attribute, const char *text, char **unknown)
{
    const bool are_flags = tables[attribute].are_flags;
    uint32_t value = 0;
    *unknown = NULL;
    if (are_flags && !text[strspn(text, " ")])
        return 0;
    do {
        text += strspn(text, " ");
        const size_t span = strcspn(text, are_flags ? "|" : "");
        size_t length = span;
        while (length && text[length - 1] == ' ')
            length--;
        const symbol *known = tables[attribute].symbols;
        while (known->name && (strncmp(known->name, text, length) != 0 || known->name[length]))
            known++;
        if (!known->name && !*unknown)
            *unknown = us_strndup(text, length);
        value |= known->value;
        text += span;
    } while (*text++);
    return value;
}
