#ifndef US_PACKAGE_FOLDER_H
#define US_PACKAGE_FOLDER_H

#include "base/vector.h"

#include <understudy/exception.h>

/* Appends the sorted paths in a folder whose names fit a glob. A folder that does not exist has none. */
bool us_folder_list(const char *folder, const char *glob, us_strings *paths, us_exception **error);

#endif
