/* A process with two libraries. Its argument names the scene to play. */
#define _GNU_SOURCE
#include "steps.h"
#include "tally.h"

#include <assert.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

int tour(void);

static void open_both(void) {
    const char *words[] = {"host", "@MLton", "max-heap", "16m", "--", "one", "two"};
    assert(tally_open(7, words) == SMELT_OK && tally_arguments == 2);
    assert(steps_open(7, words) == SMELT_OK);
}

static void life(void) {
    int line = tour();
    if (line)
        printf("tour.c:%d\n", line);
}

static int32_t step(int32_t unused) {
    (void)unused;
    return steps_next();
}

static void both(void) {
    open_both();
    for (int i = 1; i <= 3; i++)
        assert(tally_add(steps_next()) > 0 && tally_churn(1000) == 190000);
    assert(tally_around((void *)(uintptr_t)step, 0) == 16);
    assert(tally_share(0) == 0 && tally_status() == SMELT_RAISED && steps_status() == SMELT_OK);
    assert(tally_close() == SMELT_OK && steps_next() == 25);
    assert(steps_save() == 1 && steps_rewind() == 0 && steps_status() == SMELT_FAILED);
    puts(steps_message());
}

static void *add_up(void *divisor) {
    for (int i = 0; i < 200; i++) {
        assert(tally_add(1) > 0 && tally_churn(10) == 1900);
        tally_share(divisor != NULL);
        assert(tally_status() == (divisor ? SMELT_OK : SMELT_RAISED));
    }
    return NULL;
}

static void *recurse(void *unused) {
    assert(tally_ackermann(1, 100000) == 100002);
    assert(steps_forever(0) == 0 && steps_status() == SMELT_FAILED);
    assert(strstr(steps_message(), "out of stack"));
    return unused;
}

static void threads(void) {
    pthread_t threads[5];
    pthread_attr_t small;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, 128 << 10);
    open_both();
    for (int i = 0; i < 5; i++)
        assert(!pthread_create(&threads[i], &small, i ? add_up : recurse, i % 2 ? threads : NULL));
    for (int i = 0; i < 5; i++)
        pthread_join(threads[i], NULL);
    assert(tally_close() == SMELT_OK);
}

static void limits(void) {
    open_both();
    assert(tally_ackermann(2, -1) == 0 && tally_status() == SMELT_FAILED);
    assert(strstr(tally_message(), "out of stack") || strstr(tally_message(), "out of memory"));
    assert(tally_add(1) == 0 && tally_status() == SMELT_FAILED && tally_close() == SMELT_FAILED);
    assert(steps_next() == 1 && steps_close() == SMELT_OK);
}

static void full(void) {
    open_both();
    assert(tally_hoard(100000) == 0 && tally_status() == SMELT_FAILED);
    assert(strstr(tally_message(), "out of memory"));
}

/* All that the process has mapped, in pages. */
static long addresses(void) {
    long pages;
    FILE *file = fopen("/proc/self/statm", "r");
    assert(fscanf(file, "%ld", &pages) == 1);
    fclose(file);
    return pages;
}

static void memory(void) {
    long before = addresses();
    assert(tally_open(0, NULL) == SMELT_OK && tally_hoard(20000) == 20000000);
    assert(addresses() > before + 5000);
    assert(tally_close() == SMELT_OK && addresses() < before + 200);
}

static sigjmp_buf recovery;

static void recover(int number) {
    siglongjmp(recovery, number);
}

/* As a host with a collector of its own does, it writes to a page that it has protected. */
static void touch_guard(void) {
    volatile char *page = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (!sigsetjmp(recovery, 1))
        *page = 1, abort();
}

static void signals(void) {
    struct sigaction before[32], after;
    signal(SIGSEGV, recover);
    signal(SIGINT, recover);
    for (int i = 1; i < 32; i++)
        sigaction(i, NULL, &before[i]);
    open_both();
    touch_guard();
    for (int i = 1; i < 32; i++)
        assert(!sigaction(i, NULL, &after) &&
               (after.sa_handler == before[i].sa_handler) == (i != SIGSEGV));
    assert(steps_close() == SMELT_OK && tally_close() == SMELT_OK);
    assert(signal(SIGSEGV, SIG_DFL) == recover);
}

static void top_level_raises(void) {
    assert(tally_open(2, (const char *[]){"host", "raise"}) == SMELT_RAISED);
    puts(tally_exception());
    assert(tally_add(1) == 0 && tally_status() == SMELT_REFUSED);
    assert(steps_open(4, (const char *[]){"host", "@MLton", "what", "--"}) == SMELT_FAILED);
    puts(steps_message());
}

static void say_farewell(void) {
    puts("farewell");
}

static void quit(void) {
    atexit(say_farewell);
    open_both();
    tally_exit();
    abort();
}

int main(int argc, char **argv) {
#define SCENE(name) {#name, name}
    static const struct {
        const char *name;
        void (*play)(void);
    } scenes[] = {SCENE(life),   SCENE(both),    SCENE(threads),          SCENE(limits), SCENE(full),
                  SCENE(memory), SCENE(signals), SCENE(top_level_raises), SCENE(quit)};
    for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++)
        if (argc == 2 && strcmp(argv[1], scenes[i].name) == 0)
            return scenes[i].play(), 0;
    return 2;
}
