#include <limits.h>

#include "../kernel/generated/numbers.h"

/* Each returns 0, or writes a message. `site` is the folder that holds the packages. */
int frazil_find_python(char site[PATH_MAX], char executable[PATH_MAX], char *message);
int frazil_load_libpython(const char *executable, char *message);
