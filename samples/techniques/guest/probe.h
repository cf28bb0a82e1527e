#ifndef PROBE_H
#define PROBE_H

#include <understudy/plugin.h>

#define TAG "Probe"
#define PACKAGE "com.example.probe"

void probe_log_intent(void *component, const char *callback, const us_intent *intent);
void probe_log_context(us_context *context);
void probe_try_feature(us_activity *activity);
void probe_define_factory(us_app *app);
void probe_define_components(us_app *app);

#endif
