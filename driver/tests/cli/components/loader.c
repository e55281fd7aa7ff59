/* Loads two shared libraries, and unloads them in the order of loading, twice over. */
#include <assert.h>
#include <dlfcn.h>
#include <signal.h>
#include <stddef.h>

static void *open_library(const char *path) {
    void *library = dlopen(path, RTLD_NOW);
    assert(library);
    assert(((int (*)(int, const char **))dlsym(library, "tally_open"))(0, NULL) == 0);
    return library;
}

static int add(void *library, int n) {
    return ((int (*)(int))dlsym(library, "tally_add"))(n);
}

static void close_library(void *library) {
    assert(((int (*)(void))dlsym(library, "tally_close"))() == 0);
    assert(dlclose(library) == 0);
}

static volatile sig_atomic_t signals;

static void count(int number) {
    signals += number == SIGSEGV;
}

int main(void) {
    signal(SIGSEGV, count);
    for (int round = 1; round <= 2; round++) {
        void *first = open_library("./libtally.so"), *second = open_library("./libcopy.so");
        assert(add(first, 1) == 1 && add(second, 20) == 20 && add(first, round) == 1 + round);
        close_library(first);
        raise(SIGSEGV);
        close_library(second);
        raise(SIGSEGV);
    }
    return signals != 4;
}
