/* Under libtcc, glibc defines __attribute__ away, and `packed` and `cleanup` would silently do nothing. */
#include_next <sys/cdefs.h>
#undef __attribute__
