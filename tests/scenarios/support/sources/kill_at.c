/* Kills the process `victim` of its own device, once, at the hook point `point`. `notes` is a scratch folder.
 */
#include <understudy/plugin.h>

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static FILE *open_note(const us_plugin *plugin, const char *prefix, const char *name, const char *mode)
{
    char *path = us_format("%s/%s%s", us_plugin_argument(plugin, "notes", ""), prefix, name);
    FILE *note = fopen(path, mode);
    us_free(path);
    return note;
}

static void note_pid(const us_plugin *plugin, const char *name, int pid, const char *mode)
{
    FILE *note = open_note(plugin, "pid-", name, mode);
    if (note) {
        fprintf(note, "%d", pid);
        fclose(note);
    }
}

static int victim_pid(const us_plugin *plugin)
{
    char text[16] = "";
    FILE *note = open_note(plugin, "pid-", us_plugin_argument(plugin, "victim", ""), "r");
    if (!note)
        return 0;
    const bool known = fgets(text, sizeof text, note) != NULL;
    fclose(note);
    return known ? (int)strtol(text, NULL, 10) : 0;
}

/* A signal takes its time, and the script could end before the victim does. */
static void kill_and_wait(int pid)
{
    struct pollfd death = {.fd = (int)syscall(SYS_pidfd_open, pid, 0), .events = POLLIN};
    kill(pid, SIGKILL);
    poll(&death, 1, 5000);
    close(death.fd);
}

static void before(us_call *call, void *plugin)
{
    (void)call;
    /* A step that comes before the victim's birth gets no second chance. */
    FILE *first = open_note(plugin, "", "reached", "wx");
    if (!first)
        return;
    fclose(first);
    const int pid = victim_pid(plugin);
    FILE *done = pid > 1 ? open_note(plugin, "", "killed", "w") : NULL;
    if (done) {
        fclose(done);
        kill_and_wait(pid);
    }
}

int us_plugin_init(us_plugin *plugin)
{
    note_pid(plugin, us_process_name(), getpid(), "w");
    note_pid(plugin, "zygote", getppid(), "wx");
    return us_intercept(plugin, us_plugin_argument(plugin, "point", ""), before, NULL, plugin);
}
