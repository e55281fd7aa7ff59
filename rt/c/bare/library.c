/* A library on a board. Its heap and stacks are a variable, so that each library has its own. */
#include "../library/host.h"

#include "../gc/gc.h"
#include "../stacks.h"

/* From --heap-size and --stack-size. The memory is as large as both, and aligned to 16 bytes. */
extern const size_t smelt_heap_size, smelt_stack_size;
extern char smelt_library_memory[];

void smelt_host_start(int argc, const char *const *argv, void (*body)(void)) {
    (void)argc, (void)argv;
    smelt_gc_start_in(smelt_library_memory, smelt_heap_size);
    smelt_stacks_place(smelt_library_memory + smelt_heap_size, smelt_stack_size);
    smelt_stacks_restart(body);
}

void smelt_host_resume(void (*body)(void)) {
    smelt_stacks_restart(body);
}

/* There are no threads to take turns, no sanitizer to tell and nothing to give back. */
void smelt_host_lock(void) {}
void smelt_host_unlock(void) {}
void smelt_host_arrive(void) {}
void smelt_host_return(void) {}
void smelt_host_stop(void) {}
