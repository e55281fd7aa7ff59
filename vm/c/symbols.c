/* Finding C functions and variables by name. */
#define _GNU_SOURCE
#include "machine.h"

#include <dlfcn.h>
#include <stdlib.h>

const char *smelt_vm_add_library(const char *path) {
    if (!smelt_vm_loader.open)
        return "a static runner cannot load shared libraries";
    /* A bare name is a file here if there is one, and otherwise one of the system's libraries. */
    char *file = strchr(path, '/') ? NULL : realpath(path, NULL);
    void *library = smelt_vm_loader.open(file ? file : path, RTLD_NOW | RTLD_GLOBAL);
    free(file);
    return library ? NULL : smelt_vm_loader.error();
}

static void *in_libraries(const char *name) {
    return smelt_vm_loader.find ? smelt_vm_loader.find(RTLD_DEFAULT, name) : NULL;
}

static void *builtin(const char *name) {
    for (const struct builtin *entry = smelt_vm_builtins; entry->name; entry++)
        if (strcmp(entry->name, name) == 0)
            return (void *)entry->address;
    return NULL;
}

/* A variable that the program defines, and that no library has to see. */
static void *own_variable(const char *name) {
    for (size_t i = 0; i < smelt_vm_program.imports.count; i++) {
        struct symbol *other = smelt_vm_program.imports.items[i];
        if (other->is_defined_here && strcmp(other->name, name) == 0)
            return other->address ? other->address : (other->address = calloc(1, 8));
    }
    return NULL;
}

void *smelt_vm_find(struct symbol *import) {
    void *(*const places[])(const char *) = {builtin, in_libraries, own_variable};
    for (size_t i = 0; i < sizeof places / sizeof *places && !import->address; i++)
        import->address = places[i](import->name);
    return import->address;
}

void *smelt_vm_address(struct symbol *import) {
    if (!import->address && !smelt_vm_find(import))
        smelt_fatal("no loaded library defines the C symbol `%s`", import->name);
    return import->address;
}
