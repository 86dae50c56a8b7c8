/* What Fortran cannot ask of the processor: its instruction sets and floating-point state. */
#include <fenv.h>
#include <stdlib.h>
#include <strings.h>

#include "generated/numbers.h"

int frazil_best_isa(void)
{
#ifdef FRAZIL_X86
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi") &&
        __builtin_cpu_supports("bmi2")) {
        int avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                     __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
        return avx512 ? ISA_AVX512 : ISA_AVX2;
    }
#endif
    return ISA_BASELINE;
}

/* Asked anew at each call, so that the kernel keeps no state. */
int frazil_chosen_isa(void)
{
    static const char *const names[] = ISA_NAMES;
    const char *pinned = getenv("FRAZIL_ISA");
    if (!pinned || !*pinned)
        return frazil_best_isa();
    for (int isa = ISA_BASELINE; isa <= ISA_AVX512; isa++)
        if (!strcasecmp(pinned, names[isa - ISA_BASELINE]))
            return isa <= frazil_best_isa() ? isa : ISA_NOT_SUPPORTED;
    return ISA_UNKNOWN_NAME;
}

_Static_assert(sizeof(fenv_t) <= 128, "machine.f90 keeps the host's state in 128 bytes");

/* No traps, round to nearest and no flushing to zero, whatever the host has chosen. */
void frazil_enter_default_arithmetic(fenv_t *host)
{
    fegetenv(host);
    fesetenv(FE_DFL_ENV);
}

#ifdef FRAZIL_X86
/* While the vector registers' upper halves are in use, the host's SSE code runs at half its speed. The compiler clears
   them on most ways out of the kernel, but not on all. */
__attribute__((target("avx"))) static void clear_upper_halves(void)
{
    __builtin_ia32_vzeroupper();
}
#endif

void frazil_restore_arithmetic(const fenv_t *host)
{
#ifdef FRAZIL_X86
    if (__builtin_cpu_supports("avx"))
        clear_upper_halves();
#endif
    fesetenv(host);
}
