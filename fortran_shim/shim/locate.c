/* Finds Python from where this library is installed, so that no path is built in and no variable is needed. */
#define _GNU_SOURCE
#include "locate.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char library[PATH_MAX];

/* At load, because the loader's path may be relative, and the host may change its folder. */
__attribute__((constructor)) static void find_this_library(void)
{
    Dl_info info;
    if (!dladdr(library, &info) || !realpath(info.dli_fname, library))
        *library = '\0';
}

/* Drops the last part of a path; 0 if there was none. */
static int go_up(char *path)
{
    char *slash = strrchr(path, '/');
    if (slash)
        *slash = '\0';
    return slash != NULL;
}

static int join(char *path, const char *folder, const char *name)
{
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX;
}

/* The rest of the first line that begins with `key`. */
static int look_up(const char *folder, const char *name, const char *key, char *value)
{
    char line[PATH_MAX];
    FILE *file = join(line, folder, name) ? fopen(line, "r") : NULL;
    int found = 0;
    while (file && !found && fgets(line, sizeof line, file))
        found = !strncmp(line, key, strlen(key));
    if (file)
        fclose(file);
    if (found) {
        line[strcspn(line, "\r\n")] = '\0';
        strcpy(value, line + strlen(key));
    }
    return found;
}

/* An environment has its own Python. After `pip install --user` or `--target`, only our command names one. */
static int python_in(const char *prefix, char *executable)
{
    if (join(executable, prefix, "bin/python" FRAZIL_PYTHON_VERSION) && !access(executable, X_OK))
        return 1;
    return look_up(prefix, "bin/frazil-coupler", "#!", executable) && strstr(executable, "python") &&
           !access(executable, X_OK);
}

int frazil_find_python(char site[PATH_MAX], char executable[PATH_MAX], char *message)
{
    char prefix[PATH_MAX];
    strcpy(site, library);
    for (int part = 0; part < 3; part++) /* _frazil_native/lib/libfrazil_shim.so */
        go_up(site);
    strcpy(prefix, site);
    if (join(executable, prefix, "_frazil_native") && !access(executable, F_OK))
        do {
            if (python_in(prefix, executable))
                return 0;
        } while (go_up(prefix));
    snprintf(message, TEXT_LENGTH,
             "found no Python " FRAZIL_PYTHON_VERSION " environment around %.1000s. Link that library where pip "
             "put it, with `frazil-coupler flags shim`, and do not copy it.",
             library);
    return 1;
}

/* The same places as in frazil_coupler/hosts/fortran/linking.py. Another Python's library would not do. */
int frazil_load_libpython(const char *executable, char *message)
{
    static const char *const places[] = {"lib/" FRAZIL_LIBPYTHON, "lib64/" FRAZIL_LIBPYTHON,
                                         "lib/" FRAZIL_MULTIARCH "/" FRAZIL_LIBPYTHON};
    char base[PATH_MAX], path[PATH_MAX], home[PATH_MAX];
    if (!realpath(executable, base))
        strcpy(base, executable);
    go_up(base);
    go_up(base);
    if (look_up(base, "pyvenv.cfg", "home = ", home) && realpath(home, base)) /* made with --copies */
        go_up(base);
    for (size_t n = 0; n < sizeof places / sizeof *places; n++) {
        if (!join(path, base, places[n]) || access(path, R_OK))
            continue;
        if (dlopen(path, RTLD_NOW | RTLD_GLOBAL)) /* extension modules look for its symbols */
            return 0;
        snprintf(message, TEXT_LENGTH, "Python's shared library does not load: %.1500s", dlerror());
        return 1;
    }
    snprintf(message, TEXT_LENGTH,
             "the Python in %.1000s has no shared library " FRAZIL_LIBPYTHON ". Install frazil-coupler into a "
             "Python that has one, or use the module frazil_kernel, which needs none.",
             base);
    return 1;
}
