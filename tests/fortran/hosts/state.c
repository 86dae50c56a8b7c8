/* A digest of what the shim must leave alone: signal handlers and their flags, the locale and the environment. */
#include <locale.h>
#include <signal.h>

extern char **environ;

static unsigned long mix(unsigned long digest, const char *text)
{
    while (*text)
        digest = 31 * digest + *text++;
    return digest;
}

long process_state(void)
{
    unsigned long digest = mix(0, setlocale(LC_ALL, 0));
    for (char **variable = environ; *variable; variable++)
        digest = mix(digest, *variable);
    for (int number = 1; number < 32; number++) {
        struct sigaction now;
        sigaction(number, 0, &now);
        digest = 31 * digest + (unsigned long)now.sa_handler + (now.sa_flags & (SA_SIGINFO | SA_RESTART | SA_ONSTACK));
    }
    return digest;
}
