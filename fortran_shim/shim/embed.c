/* Starts Python inside the host, once, and passes it the shim's calls. The host's floating-point state, signal
   handlers, locale and environment stay as they are. Python is never finalized: NumPy cannot start twice. */
#include <Python.h>

#include <dlfcn.h>
#include <fenv.h>
#include <pthread.h>
#include <signal.h>

#include "locate.h"

typedef int entry_t(const char *operation, int handle, const void *views, int count, char *message);

static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static int tried;
static entry_t *entry;
static char failure[TEXT_LENGTH];

/* libpython is loaded at run time, so its functions are looked up. */
#define PY(function) ((__typeof__(&function))dlsym(RTLD_DEFAULT, #function))

static const char bootstrap[] =
    "def frazil_bootstrap(folder, entry, failure, room):\n"
    "    import ctypes, os, site, sys\n"
    "    try:\n"
    "        import signal  # its first import sets a handler: now, while the host's are being kept\n"
    "        folder = os.fsdecode(ctypes.string_at(folder))\n"
    "        if folder not in map(os.path.realpath, sys.path):\n"
    "            sys.path.insert(0, folder)\n"
    "            site.addsitedir(folder)\n"
    "        from frazil_coupler.hosts.fortran.entry import ENTRY\n"
    "        ctypes.c_void_p.from_address(entry).value = ctypes.cast(ENTRY, ctypes.c_void_p).value\n"
    "    except BaseException as error:\n"
    "        text = f'{sys.executable} cannot import frazil_coupler: {error!r}. Reinstall the package there.'\n"
    "        (ctypes.c_char * room).from_address(failure).value = text.encode(errors='replace')[:room - 1]\n"
    "globals().pop('frazil_bootstrap')(%zu, %zu, %zu, %d)\n";

static int start_interpreter(const char *executable)
{
    PyPreConfig early;
    PY(PyPreConfig_InitIsolatedConfig)(&early); /* leaves the locale alone */
    early.isolated = 0;
    early.use_environment = early.utf8_mode = 1;
    PyStatus status = PY(Py_PreInitialize)(&early);

    /* The packages that the environment's own Python sees, but none from the working folder. */
    PyConfig config;
    PY(PyConfig_InitIsolatedConfig)(&config); /* leaves signals and C's streams alone */
    config.isolated = 0;
    config.use_environment = config.user_site_directory = 1;
    if (!PY(PyStatus_Exception)(status))
        status = PY(PyConfig_SetBytesString)(&config, &config.executable, executable);
    if (!PY(PyStatus_Exception)(status))
        status = PY(Py_InitializeFromConfig)(&config);
    PY(PyConfig_Clear)(&config);
    if (PY(PyStatus_Exception)(status)) {
        snprintf(failure, sizeof failure, "%.1000s does not start: %.500s. If PYTHONHOME is set, unset it.",
                 executable, status.err_msg ? status.err_msg : "it asked to exit");
        return 1;
    }
    PY(PyEval_SaveThread)(); /* any thread may call */
    return 0;
}

static void start_python(void)
{
    static char site[PATH_MAX], executable[PATH_MAX];
    if (frazil_find_python(site, executable, failure) || (!PY(Py_IsInitialized) && frazil_load_libpython(executable, failure)))
        return;
    const char *version = PY(Py_GetVersion)();
    if (strncmp(version, FRAZIL_PYTHON_VERSION ".", sizeof FRAZIL_PYTHON_VERSION)) {
        snprintf(failure, sizeof failure,
                 "the host has loaded Python %.7s, but frazil-coupler is installed for " FRAZIL_PYTHON_VERSION
                 ". Install it into the host's Python.", version);
        return;
    }
    if (!PY(Py_IsInitialized)() && start_interpreter(executable))
        return;

    char script[sizeof bootstrap + 100];
    snprintf(script, sizeof script, bootstrap, (size_t)site, (size_t)&entry, (size_t)failure, TEXT_LENGTH);
    PyGILState_STATE lock = PY(PyGILState_Ensure)();
    if (PY(PyRun_SimpleStringFlags)(script, NULL))
        snprintf(failure, sizeof failure, "%.1000s cannot import ctypes. Use a complete Python.", executable);
    PY(PyGILState_Release)(lock);
}

static void start_unnoticed(void)
{
    static struct sigaction handlers[NSIG];
    for (int number = 1; number < NSIG; number++)
        sigaction(number, NULL, &handlers[number]);
    /* NumPy's BLAS, which we never call, would start a thread for each core on every rank. */
    int ours = !getenv("OPENBLAS_NUM_THREADS") && !setenv("OPENBLAS_NUM_THREADS", "1", 0);

    start_python();

    if (ours)
        unsetenv("OPENBLAS_NUM_THREADS");
    for (int number = 1; number < NSIG; number++) {
        struct sigaction now;
        if (!sigaction(number, NULL, &now) && now.sa_handler != handlers[number].sa_handler)
            sigaction(number, &handlers[number], NULL);
    }
}

/* MPI would abort on such a handle. */
static int is_null(int comm)
{
    enum { STANDARD_NULL = 0x100, MPICH_NULL = 0x04000000 };
    void *open_mpi_null = dlsym(RTLD_DEFAULT, "ompi_mpi_comm_null");
    void *(*to_c)(int) = dlsym(RTLD_DEFAULT, "MPI_Comm_f2c");
    if (open_mpi_null && to_c)
        return !to_c(comm) || to_c(comm) == open_mpi_null;
    return comm == STANDARD_NULL || comm == MPICH_NULL;
}

/* The other ranks are in MPI_Comm_split, and learn from its result that this one cannot go on. MPI's Fortran
   names take the host's handle as it is, and need no header. */
static void tell_other_ranks(int comm)
{
    void (*initialized)(int *, int *) = dlsym(RTLD_DEFAULT, "mpi_initialized_");
    void (*finalized)(int *, int *) = dlsym(RTLD_DEFAULT, "mpi_finalized_");
    void (*split)(int *, int *, int *, int *, int *) = dlsym(RTLD_DEFAULT, "mpi_comm_split_");
    void (*release)(int *, int *) = dlsym(RTLD_DEFAULT, "mpi_comm_free_");
    void (*is_main)(int *, int *) = dlsym(RTLD_DEFAULT, "mpi_is_thread_main_");
    int begun, ended, main_thread = 1, colour = 1, key = 0, part, error;
    if (!initialized || !finalized || !split || !release || comm == FRAZIL_NO_COMM)
        return;
    initialized(&begun, &error);
    finalized(&ended, &error);
    if (!begun || ended || is_null(comm))
        return;
    if (is_main)
        is_main(&main_thread, &error);
    if (!main_thread) /* where Python runs, it refuses these threads too */
        return;
    split(&comm, &colour, &key, &part, &error);
    if (!error)
        release(&part, &error);
}

/* For "init", `handle` is the host's communicator. No other operation comes before an init has succeeded. */
int frazil_call_python(const char *operation, int handle, const void *views, int count, char *message)
{
    fenv_t host;
    fegetenv(&host);
    fesetenv(FE_DFL_ENV);
    if (!strncmp(operation, "init", 4)) {
        pthread_mutex_lock(&starting);
        if (!tried)
            start_unnoticed();
        tried = 1;
        pthread_mutex_unlock(&starting);
    }
    strcpy(message, failure);
    int status = entry ? entry(operation, handle, views, count, message) : UNREACHABLE;
    if (status == UNREACHABLE)
        tell_other_ranks(handle);
    fesetenv(&host);
    return abs(status);
}
