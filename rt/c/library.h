/* An SML program as a library. The generated glue calls these; docs/libraries.md has the rules.
 *
 * The files in library/ take the place of main.c. On a board, library/calls.c and bare/library.c
 * take the place of bare/start.c.
 */
#ifndef SMELT_LIBRARY_H
#define SMELT_LIBRARY_H

#include "library/status.h"

#include <stddef.h>
#include <stdint.h>

/* Defined by the runtime. */

/* Sets up the heap and the stacks, and runs smelt_main. The arguments are copied. */
enum smelt_status smelt_library_open(int argc, const char *const *argv);

/* Runs smelt_end, and gives the memory back. */
enum smelt_status smelt_library_close(void);

/* Runs `body` on the runtime's stack. The frame holds its arguments and its result. It may be given
 * a copy, and only with SMELT_OK is the result meaningful. SML may call C that calls this again. */
enum smelt_status smelt_library_call(void (*body)(void *frame), void *frame, size_t frame_size);

/* How the thread's latest call of the three above ended. Each text is empty if there is none. */
enum smelt_status smelt_library_status(void);
const char *smelt_library_exception(void);
const char *smelt_library_message(void);

/* An entry of the compiled program calls this with an exception that reaches it, and returns. */
void smelt_library_raised(const void *name, int32_t name_length, const void *message,
                          int32_t message_length);

/* Defined by the compiled program. Its smelt_main only runs the top-level declarations, and its
 * export `f` is smelt_entry_f. These are the entries, with the one below. */

/* Runs the atExit actions and finishes the open streams. */
void smelt_end(void);

#endif
