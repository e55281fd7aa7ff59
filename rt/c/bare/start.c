/* The start of a program on a board, and its stacks. The board's memory ends with
 *
 *   | heap | root stack -> | reserve | <- native stack |
 *
 * Compiled code checks the native stack once its frame is made. The stacks face each other so that
 * a frame too large for the reserve can harm only the roots, which are abandoned with it.
 */
#include "../gc/gc.h"
#include "../stacks.h"
#include "../smelt-board.h"
#include "machine.h"

/* For the C functions that SML calls, which make no check. The runtime's need up to 3 KB. */
#define RESERVE ((size_t)4 << 10)

/* driver/src/native/board/options.rs mirrors these. */
#define LEAST_STACK ((size_t)8 << 10)
#define LEAST_HEAP ((size_t)16 << 10)

/* From --heap-size and --stack-size, or zero. */
extern const size_t smelt_heap_size, smelt_stack_size;

struct smelt_stacks smelt_stacks;
void **smelt_sp;
char *smelt_native_limit;
void **smelt_roots_limit;

static size_t heap_size;
static void (*next_body)(void);

/* The bottom frame. It never changes, so every saved stack holds the same copy of it. */
static void run(void) {
    smelt_sp = smelt_stacks.roots;
    next_body();
    smelt_exit(0);
}

void smelt_stacks_restart(void (*body)(void)) {
    next_body = body;
    smelt_jump_on_stack(smelt_stacks.native_base, run);
}

bool smelt_stacks_started(void) {
    return next_body != NULL;
}

/* The heap may hold the board's own stack, so it is set up only after leaving that. */
static void start_program(void) {
    smelt_gc_start_in((char *)smelt_stacks.roots - heap_size, heap_size);
    smelt_main();
}

void smelt_start(void) {
    struct smelt_region memory = smelt_board_memory();
    if ((uintptr_t)memory.start < SMELT_IMMEDIATES)
        memory.start = (char *)SMELT_IMMEDIATES;
    size_t size = memory.end > memory.start ? (size_t)(memory.end - memory.start) : 0;
    size_t stack_size = smelt_stack_size ? smelt_stack_size : size / 8;
    if (!smelt_stack_size && smelt_heap_size < size && stack_size > size - smelt_heap_size)
        stack_size = size - smelt_heap_size;
    if (stack_size < LEAST_STACK)
        stack_size = LEAST_STACK;
    size_t least_heap = smelt_heap_size ? smelt_heap_size : LEAST_HEAP;
    if (stack_size > size || least_heap > size - stack_size)
        smelt_fatal("out of memory: %zu KB of heap and %zu KB of stack do not fit in the board's "
                    "%zu KB",
                    least_heap >> 10, stack_size >> 10, size >> 10);
    heap_size = smelt_heap_size ? smelt_heap_size : size - stack_size;

    char *bottom = memory.end - stack_size;
    smelt_stacks.roots = (void **)(bottom + (-(uintptr_t)bottom & 15));
    heap_size &= ~(size_t)15;
    smelt_roots_limit = smelt_stacks.roots + (stack_size - RESERVE) / 3 / sizeof(void *);
    smelt_native_limit = (char *)smelt_roots_limit + RESERVE;
    smelt_stacks.native_base = memory.end - ((uintptr_t)memory.end & 15);
    smelt_stacks_restart(start_program);
}

static void report_overflow(void) {
    size_t size = (size_t)(smelt_stacks.native_base - (char *)smelt_stacks.roots);
    smelt_fatal("out of stack: the recursion needs more than %zu KB (see --stack-size)",
                (size + 32) >> 10);
}

void smelt_stack_overflow(void) {
    smelt_jump_on_stack(smelt_stacks.native_base, report_overflow);
}

/* C code that calls an export may have used up the reserve. */
void smelt_stacks_probe(void) {
    if ((char *)__builtin_frame_address(0) < (char *)smelt_roots_limit + RESERVE / 4)
        smelt_stack_overflow();
}
