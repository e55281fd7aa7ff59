/* The run-time options. docs/runtime.md describes them. */
#ifndef SMELT_OPTIONS_H
#define SMELT_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

struct smelt_options {
    uint64_t max_heap; /* 0: as much as the machine has */
    uint64_t nursery;  /* 0: sized by the collector */
    bool stats, messages, stress;
    bool is_guest; /* a library, which leaves most of the address space to its host */
    const char *stats_file; /* null: standard error */
};

extern struct smelt_options smelt_options;

/* Reads the built-in defaults, then SMELT_RT, then the command line, and sets smelt_argv. */
void smelt_read_options(int argc, char **argv);

#endif
