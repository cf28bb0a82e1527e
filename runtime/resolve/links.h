/* Web links. Nothing is verified offline, so every approval is the user's word. */
#ifndef US_RESOLVE_LINKS_H
#define US_RESOLVE_LINKS_H

#include "resolve/query.h"

/* Approves a package for a host, which may start with "*.". Up to 28 that holds for all of its links. */
void us_world_approve_host(us_world *world, us_installed *installed, const char *host);

/* As if the check of android:autoVerify had passed. False if no filter of the package asks for one. */
bool us_world_verify_links(us_world *world, us_installed *installed);

void us_world_set_default_browser(us_world *world, const char *package); /* NULL for none */

bool us_intent_is_web_link(const us_intent *intent);
bool us_filter_is_browser(const us_filter *filter);

#endif
