/* Starting, signalling and waiting for processes. */
#include "sys.h"

#include "../signals.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* The form of lib/sml/basis/system/status.sml. */
static int32_t portable_status(int status) {
    if (WIFEXITED(status)) return WEXITSTATUS(status);
    return WIFSIGNALED(status) ? 0x100 + WTERMSIG(status) : 0x200 + WSTOPSIG(status);
}

/* A null-terminated array of the NUL-terminated strings that fill `packed`. The caller frees it. */
static char **unpack(char *packed, int32_t length) {
    size_t count = 0;
    for (int32_t i = 0; i < length; i++) count += packed[i] == 0;
    char **strings = calloc(count + 1, sizeof *strings);
    for (size_t i = 0; strings && i < count; i++, packed += strlen(packed) + 1) strings[i] = packed;
    return strings;
}

int64_t smelt_sys_system(const char *command) {
    int status = system(command);
    return status == -1 ? -errno : portable_status(status);
}

int64_t smelt_sys_fork(void) {
    int64_t child = outcome(fork());
    if (child == 0) smelt_signal_forget();
    return child;
}

int64_t smelt_sys_exec(const char *path, int32_t search, char *arguments, int32_t arguments_length,
                       char *environment, int32_t environment_length) {
    char **argv = unpack(arguments, arguments_length);
    char **envp = unpack(environment, environment_length);
    int64_t result = -ENOMEM;
    if (argv && envp) result = outcome((search ? execvpe : execve)(path, argv, envp));
    free(argv);
    free(envp);
    return result;
}

/* The error that an exec of the file is sure to give, or 0. */
static int why_not_runnable(const char *path) {
    struct stat about;
    if (stat(path, &about) != 0) return errno;
    return S_ISREG(about.st_mode) && about.st_mode & (S_IXUSR | S_IXGRP | S_IXOTH) ? 0 : EACCES;
}

/* The same for a name that is looked for in PATH. */
static int why_not_on_path(const char *name) {
    const char *folder = getenv("PATH");
    if (!folder || !*name) return 0;
    for (int error = ENOENT;; folder++) {
        int length = (int)strcspn(folder, ":");
        char path[PATH_MAX];
        int size = snprintf(path, sizeof path, "%.*s%s%s", length, folder, length ? "/" : "", name);
        int found = (size_t)size < sizeof path ? why_not_runnable(path) : ENAMETOOLONG;
        if (found == EACCES) error = found;
        else if (found != ENOENT && found != ENOTDIR) return 0;
        folder += length;
        if (!*folder) return error;
    }
}

/* The child's descriptors 0 to 2 become `standard`, where that is not negative. Each goes by way of
 * a copy above 2, since one of them may itself be 0, 1 or 2. */
static int spawn_with(pid_t *child, const char *path, int32_t search, char **argv, char **envp,
                      const int32_t standard[3]) {
    /* Under QEMU the child shares no memory with posix_spawn, which so misses a failed exec. */
    int error = search && !strchr(path, '/') ? why_not_on_path(path) : why_not_runnable(path);
    posix_spawn_file_actions_t actions;
    if (!error) error = posix_spawn_file_actions_init(&actions);
    if (error) return error;
    int copies[3] = {-1, -1, -1};
    for (int i = 0; i < 3 && !error; i++) {
        if (standard[i] < 0) continue;
        copies[i] = fcntl(standard[i], F_DUPFD_CLOEXEC, 3);
        error = copies[i] < 0 ? errno : posix_spawn_file_actions_adddup2(&actions, copies[i], i);
    }
    if (!error) {
        error = (search ? posix_spawnp : posix_spawn)(child, path, &actions, NULL, argv, envp);
    }
    for (int i = 0; i < 3; i++) {
        if (copies[i] >= 0) close(copies[i]);
    }
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Unlike fork, this costs nothing for a large heap, and it reports a failed exec. */
int64_t smelt_sys_spawn(const char *path, int32_t search, char *arguments, int32_t arguments_length,
                        char *environment, int32_t environment_length, const int32_t standard[3]) {
    char **argv = unpack(arguments, arguments_length);
    char **envp = unpack(environment, environment_length);
    pid_t child = 0;
    int error = argv && envp ? spawn_with(&child, path, search, argv, envp, standard) : ENOMEM;
    free(argv);
    free(envp);
    return error ? -error : child;
}

int64_t smelt_sys_waitpid(int32_t which, uint32_t flags, int32_t *status) {
    int raw;
    pid_t child = waitpid(which, &raw, (int)flags);
    if (child > 0) *status = portable_status(raw);
    return outcome(child);
}

int64_t smelt_sys_kill(int32_t which, int32_t number) { return outcome(kill(which, number)); }

uint32_t smelt_sys_alarm(uint32_t seconds) { return alarm(seconds); }

void smelt_sys_pause(void) { pause(); }
