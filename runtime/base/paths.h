/* Where the program's own files lie, whether it runs from the build folder or from an install. */
#ifndef US_BASE_PATHS_H
#define US_BASE_PATHS_H

/* A new string: `relative` ("include", "share/understudy/plugins") under the prefix. */
char *us_installed_path(const char *relative);

#endif
