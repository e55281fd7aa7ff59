/* The stand-alone runner. It is linked with --wrap=main, so that it reads its own arguments first
 * and the runtime sees the bytecode file as the program's name. */
#include "machine.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

int __real_main(int argc, char **argv);

static _Noreturn void refuse(const char *action, const char *path, const char *cause) {
    fprintf(stderr, "error: cannot %s `%s`: %s\n", action, path, cause);
    exit(1);
}

static void load(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file)
        refuse("read", path, strerror(errno));
    uint8_t *bytes = NULL;
    size_t size = 0;
    /* What does not start as bytecode may have no end, as a device has none. */
    for (size_t room = 1 << 16; !feof(file) && (size == 0 || bytes[0] == 0x89); room *= 2) {
        bytes = realloc(bytes, room);
        size += bytes ? fread(bytes + size, 1, room - size, file) : 0;
        if (!bytes || ferror(file))
            refuse("read", path, strerror(errno));
    }
    fclose(file);
    const char *fault = smelt_vm_load(bytes, size);
    if (fault)
        refuse("run", path, fault);
    free(bytes);
}

static void find_imports(const char *path) {
    for (size_t i = 0; i < smelt_vm_program.imports.count; i++) {
        struct symbol *import = smelt_vm_program.imports.items[i];
        if (import->name[0] && !smelt_vm_find(import)) {
            char cause[400];
            snprintf(cause, sizeof cause,
                     "it needs the C symbol `%.200s`; name the shared library that has it with "
                     "--library", import->name);
            refuse("run", path, cause);
        }
    }
}

void smelt_vm_uncaught(value exception) {
    const struct symbol *hook = smelt_vm_export("smelt_on_uncaught");
    bool raised;
    if (hook)
        smelt_vm_apply(*global_at(hook->global), exception, &raised);
    smelt_fatal("unhandled exception");
}

void smelt_main(void) {
    smelt_vm_grow_globals();
    for (size_t i = 0; i < smelt_vm_program.units.count; i++) {
        bool raised;
        value result = smelt_vm_apply(smelt_vm_program.units.items[i], UNIT, &raised);
        if (raised)
            smelt_vm_uncaught(result);
    }
    smelt_vm_run_export(smelt_vm_export("smelt_on_end"), UNIT);
}

int __wrap_main(int argc, char **argv) {
    int first = 1;
    for (; first + 1 < argc && strcmp(argv[first], "--library") == 0; first += 2) {
        const char *fault = smelt_vm_add_library(argv[first + 1]);
        if (fault)
            refuse("load", argv[first + 1], fault);
    }
    bool ends_options = first < argc && strcmp(argv[first], "--") == 0;
    first += ends_options;
    if (first >= argc || (!ends_options && argv[first][0] == '-')) {
        fprintf(stderr, "usage: %s [--library FILE]... [--] PROGRAM.code [ARGUMENT]...\n",
                argc > 0 ? argv[0] : "smelt-runner");
        return 2;
    }
    load(argv[first]);
    find_imports(argv[first]);
    return __real_main(argc - first, argv + first);
}
