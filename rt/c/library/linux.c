/* A library in a process that has threads and other libraries of its own. */
#define _GNU_SOURCE
#include "host.h"

#include "../gc/gc.h"
#include "../options.h"
#include "../stacks.h"
#include "faults.h"

#include <pthread.h>
#include <stdlib.h>

/* The address sanitizer follows longjmp, even in code that it has not compiled. */
void __sanitizer_start_switch_fiber(void **saved, const void *start, size_t bytes)
    __attribute__((weak));
void __sanitizer_finish_switch_fiber(void *saved, const void **old_start, size_t *old_bytes)
    __attribute__((weak));

struct extent {
    const void *start;
    size_t bytes;
};

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static struct extent caller_stack;

void smelt_exit(int32_t status) {
    exit(status);
}

void smelt_host_lock(void) {
    pthread_mutex_lock(&turn);
}

void smelt_host_unlock(void) {
    pthread_mutex_unlock(&turn);
}

/* The copy lasts as long as the process, since the report at exit may need one of the words. */
static char **copy_arguments(int count, const char *const *words) {
    static char **copy;
    copy = calloc((size_t)count + 1, sizeof *copy);
    bool fits = copy;
    for (int i = 0; fits && i < count; i++)
        fits = (copy[i] = strdup(words[i] ? words[i] : ""));
    if (!fits)
        smelt_fatal("out of memory: there is no room for the arguments");
    return copy;
}

/* Tells the sanitizer which stack is in use, and gives the one that was. */
static struct extent announce(struct extent stack) {
    struct extent former = {0};
    if (__sanitizer_start_switch_fiber) {
        void *saved;
        __sanitizer_start_switch_fiber(&saved, stack.start, stack.bytes);
        __sanitizer_finish_switch_fiber(saved, &former.start, &former.bytes);
    }
    return former;
}

static void note_caller_stack(void) {
    caller_stack = announce((struct extent){0});
    announce(caller_stack);
}

void smelt_host_start(int argc, const char *const *argv, void (*body)(void)) {
    note_caller_stack();
    smelt_options.is_guest = true;
    smelt_read_options(argc, copy_arguments(argc, argv));
    smelt_gc_start();
    smelt_faults_watch();
    smelt_stacks_start(body);
}

void smelt_host_resume(void (*body)(void)) {
    smelt_faults_prepare_thread();
    note_caller_stack();
    smelt_stacks_restart(body);
}

void smelt_host_arrive(void) {
    char *low = smelt_stacks.native_limit;
    announce((struct extent){low, (size_t)(smelt_stacks.native_base - low)});
}

void smelt_host_return(void) {
    announce(caller_stack);
}

void smelt_host_stop(void) {
    smelt_faults_unwatch();
    smelt_spaces_free();
}
