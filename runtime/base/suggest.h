/* "Did you mean" lives in the hook engine, which needs it too and includes nothing from here. */
#ifndef US_BASE_SUGGEST_H
#define US_BASE_SUGGEST_H

#include "hooks/suggest.h"

#endif
