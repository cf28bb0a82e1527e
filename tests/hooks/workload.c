#include "workload.h"

#include <arpa/inet.h>
#include <errno.h>
#include <execinfo.h>
#include <glob.h>
#include <iconv.h>
#include <locale.h>
#include <pthread.h>
#include <regex.h>
#include <search.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <understudy/hook_host.h>
#include <unistd.h>
#include <wchar.h>

static FILE *out;

static int compare_words(const void *left, const void *right)
{
    return strcoll(left, right);
}

static void print_word(const void *node, VISIT visit, int depth)
{
    if (visit == postorder || visit == leaf)
        fprintf(out, "%-40s %d\n", *(char *const *)node, depth);
}

static void index_sources(void)
{
    glob_t files;
    regex_t pattern;
    if (glob("hooks/*.[ch]", 0, NULL, &files) != 0 || regcomp(&pattern, "us_[a-z_]+\\(", REG_EXTENDED) != 0)
        abort();
    void *words = NULL;
    char *line = NULL;
    size_t capacity = 0;
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *file = fopen(files.gl_pathv[i], "r");
        for (regmatch_t match; getline(&line, &capacity, file) > 0;) {
            if (regexec(&pattern, line, 1, &match, 0) != 0)
                continue;
            char *word = strndup(line + match.rm_so, (size_t)(match.rm_eo - match.rm_so));
            if (*(char **)tsearch(word, &words, compare_words) != word)
                free(word);
        }
        fprintf(out, "%s %ld\n", files.gl_pathv[i], ftell(file));
        fclose(file);
    }
    twalk(words, print_word);
    tdestroy(words, free);
    free(line);
    regfree(&pattern);
    globfree(&files);
}

static void compile_and_run(void)
{
    const char *const text = "int fprintf(void *, const char *, ...); double strtod(const char *, char **);\n"
                             "void run(void *out) { for (int i = 1; i < 9; i++) fprintf(out, \"%g\\n\", "
                             "strtod(\"1e3\", 0) / i); }";
    us_module *module =
        us_module_compile("workload", (const char *const[]){"workload.c"}, &text, 1, NULL, NULL);
    ((void (*)(void *))us_module_function(module, "run"))(out);
    us_module_free(module);
}

static void convert_text(void)
{
    char source[] = "gr\xc3\xbc\xc3\x9f dich", wide_bytes[64], date[64], address[INET6_ADDRSTRLEN];
    char *from = source, *to = wide_bytes;
    size_t from_left = strlen(source), to_left = sizeof wide_bytes;
    iconv_t converter = iconv_open("UCS-4", "UTF-8");
    iconv(converter, &from, &from_left, &to, &to_left);
    iconv_close(converter);
    setlocale(LC_ALL, "C.UTF-8");
    wchar_t wide[16];
    mbstowcs(wide, source, US_COUNT(wide));
    struct tm when = {0};
    strptime("2009-02-13 23:31:30", "%F %T", &when);
    strftime(date, sizeof date, "%c", gmtime_r(&(time_t){timegm(&when)}, &when));
    struct in6_addr binary;
    inet_pton(AF_INET6, "2001:db8:0:0:0:0:0:1", &binary);
    fprintf(out, "%zu %ls %zu %s %s %s\n", to_left, wide, wcslen(wide), date, strerror(ENOENT),
            inet_ntop(AF_INET6, &binary, address, sizeof address));
}

static pthread_spinlock_t spin_lock;
static pthread_rwlock_t shared_lock = PTHREAD_RWLOCK_INITIALIZER;
static sem_t tickets;
static long total;

static void *take_tickets(void *unused)
{
    while (sem_trywait(&tickets) == 0) {
        if (pthread_rwlock_tryrdlock(&shared_lock) == 0)
            pthread_rwlock_unlock(&shared_lock);
        pthread_spin_lock(&spin_lock);
        total++;
        pthread_spin_unlock(&spin_lock);
    }
    pthread_exit(unused); /* unwinds the stack */
}

static void use_threads_and_children(void)
{
    total = 0;
    pthread_spin_init(&spin_lock, PTHREAD_PROCESS_PRIVATE);
    sem_init(&tickets, 0, 20000);
    pthread_t threads[3];
    for (size_t i = 0; i < US_COUNT(threads); i++)
        pthread_create(&threads[i], NULL, take_tickets, NULL);
    for (size_t i = 0; i < US_COUNT(threads); i++)
        pthread_join(threads[i], NULL);
    pid_t child = 0;
    int status = 0;
    posix_spawnp(&child, "sh", NULL, NULL, (char *[]){"sh", "-c", "exit 7", NULL}, environ);
    waitpid(child, &status, 0);
    fprintf(out, "%ld %d\n", total, WEXITSTATUS(status));
}

static sigjmp_buf escape;

static void leave_handler(int number)
{
    siglongjmp(escape, number);
}

static void jump_about(void)
{
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = leave_handler}, NULL);
    if (sigsetjmp(escape, 1) == 0)
        raise(SIGUSR1);
    else
        fputs("left the handler\n", out);
    void *frames[32];
    fprintf(out, "%d frames\n", backtrace(frames, US_COUNT(frames)));
}

char *run_workload(void)
{
    char *text = NULL;
    size_t length = 0;
    out = open_memstream(&text, &length);
    convert_text();
    index_sources();
    compile_and_run();
    use_threads_and_children();
    jump_about();
    fclose(out);
    return text;
}
