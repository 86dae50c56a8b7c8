/* The twin of host.F90, as C, as C++, under Kokkos, and as a CUDA kernel. */
#ifdef WITH_KOKKOS
#include <Kokkos_Core.hpp>
#define FRAZIL_FUNCTION KOKKOS_INLINE_FUNCTION
#endif
#ifdef WITH_TRAPS
#define _GNU_SOURCE
#include <fenv.h>
#endif
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frazil_column.h"

enum { FIELDS = 18, AMOUNTS = 5 };

FRAZIL_FUNCTION void column(const frazil_options *how, int n, int levels, int i, const double *in, double *out) {
  const int size = n * levels;
  const double *p = in + 2 * size + i, *mass = in + 3 * size + i;
  double *at = out + i, *amounts = out + FIELDS * size + i;
  frazil_ice ice;
  for (int k = 0; k < size; k += n) {
    const double S = in[i + k], T = in[size + i + k];
    double jacobian[3][3], *cell = at + k;
    cell[0] = cell[3 * size] = S;
    cell[size] = cell[4 * size] = T;
    cell[5 * size] = frazil_freezing_point(how, S, p[k]);
    frazil_equilibrium(S, T, p[k], cell + 6 * size, cell + 7 * size, cell + 8 * size);
    frazil_equilibrium_jacobian(cell[6 * size], cell[8 * size], p[k], jacobian);
    for (int j = 0; j < 9; j++) cell[(9 + j) * size] = jacobian[j / 3][j % 3];
  }
  frazil_export_column(how, levels, n, at + 3 * size, at + 4 * size, p, mass, NULL, &ice);
  amounts[4 * n] = frazil_export_column(how, levels, n, at, at + size, p, mass, at + 2 * size, &ice);
  amounts[0] = ice.mass;
  amounts[n] = ice.enthalpy;
  amounts[2 * n] = ice.salt;
  amounts[3 * n] = ice.heat;
}

#ifdef __CUDACC__
__global__ void kernel(frazil_options how, int n, int levels, const double *in, double *out) {
  const int i = blockIdx.x * blockDim.x + threadIdx.x;
  if (i < n) column(&how, n, levels, i, in, out);
}
#endif

int main(void) {
#ifdef WITH_KOKKOS
  Kokkos::ScopeGuard kokkos;
#endif
#ifdef WITH_TRAPS
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
  FILE *given = fopen("cases.bin", "rb"), *results = fopen("results.bin", "wb");
  const double usual[11] = {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1}; /* these are left to FRAZIL_DEFAULT_OPTIONS */
  double head[13];
  while (fread(head, sizeof head, 1, given)) {
    const int n = (int)head[0], levels = (int)head[1];
    const size_t inputs = 4 * n * levels, outputs = n * (FIELDS * levels + AMOUNTS);
    double *in = (double *)malloc(inputs * sizeof *in), *out = (double *)malloc(outputs * sizeof *out);
    frazil_options how = FRAZIL_DEFAULT_OPTIONS;
    if (memcmp(head + 2, usual, sizeof usual)) {
      how.potential_temperature = head[2] > 0;
      how.practical_salinity = head[3] > 0;
      how.mode = (int)head[4];
      memcpy((char *)&how + offsetof(frazil_options, heat_capacity), head + 5, 8 * sizeof *head);
    }
    if (fread(in, sizeof *in, inputs, given) != inputs) return 1;
#ifdef WITH_KOKKOS
    Kokkos::parallel_for(n, KOKKOS_LAMBDA(int i) { column(&how, n, levels, i, in, out); });
    Kokkos::fence();
#else
    for (int i = 0; i < n; i++) column(&how, n, levels, i, in, out);
#endif
    fwrite(out, sizeof *out, outputs, results);
    free(in);
    free(out);
  }
  return fclose(results);
}
