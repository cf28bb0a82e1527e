/* The zygote: the process that holds everything preloaded, and forks the others. */
#ifndef US_OS_ZYGOTE_ZYGOTE_H
#define US_OS_ZYGOTE_ZYGOTE_H

#include "base/vector.h"

#include <understudy/exception.h>
#include <understudy/parcel.h>

#ifdef __aarch64__
#define US_ABI "arm64-v8a"
#define US_INSTRUCTION_SET "arm64"
#else
#define US_ABI "x86_64"
#define US_INSTRUCTION_SET "x86_64"
#endif

/* The functions run in the zygote or in its children, and the two mains with the process's first turn. */
typedef struct us_zygote_options {
    uint32_t events;
    bool usap_pool;
    void (*preload)(void);
    void (*control)(us_parcel *message); /* may throw; also handles those that reach a running process */
    void (*system_main)(void);
    void (*app_main)(const char *package, int64_t start_seq);
} us_zygote_options;

/* Forks the zygote, which forks system_server. Gives its pid and the driver's socket, or 0. */
int32_t us_zygote_start(const us_zygote_options *options, int *socket, us_exception **error);

/* Once its socket is closed: waits until the zygote and all its children are gone. */
void us_zygote_wait(int32_t pid);

/* In system_server: the sockets that it was born with. `usap_pool` is -1 if the pool is off. */
void us_zygote_process_connect(int primary, int usap_pool);

/* The wire format of a request: the count of arguments, then each, a line apiece. Throws on a line break. */
bool us_zygote_encode(const char *const *arguments, char **request);

/* How many bytes of `text` are one whole request, which goes into `arguments`; 0 if it is not yet whole. */
size_t us_zygote_decode(const char *text, us_strings *arguments);

#endif
