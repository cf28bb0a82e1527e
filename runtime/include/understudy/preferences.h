/* SharedPreferences: named files of an app, which its processes share and which outlive them. */
#ifndef UNDERSTUDY_PREFERENCES_H
#define UNDERSTUDY_PREFERENCES_H

#include <understudy/bundle.h>

/* A new bundle, for us_bundle_free(). It is empty if nothing was written under that name. */
us_bundle *us_preferences_read(const char *name);

/* Replaces the file. It belongs to this process's uid, and lasts as long as the run. */
void us_preferences_write(const char *name, const us_bundle *values);

#endif
