#ifndef US_PACKAGE_SIGNER_H
#define US_PACKAGE_SIGNER_H

#include "package/archive.h"

/* A new string that names an APK's first certificate, or NULL. No signature is verified. */
char *us_apk_signer(us_archive *apk);

#endif
