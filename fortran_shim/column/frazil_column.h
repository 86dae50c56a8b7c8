//
// This is C99 and C++, printed from the Fortran file. Level k of an array is at [(k - 1) * stride], and water may be
// NULL. You may define FRAZIL_FUNCTION first, as KOKKOS_INLINE_FUNCTION for example.
#ifndef FRAZIL_COLUMN_H
#define FRAZIL_COLUMN_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if !defined(FRAZIL_FUNCTION) && (defined(__CUDACC__) || defined(__HIPCC__))
#define FRAZIL_FUNCTION __host__ __device__ inline
#elif !defined(FRAZIL_FUNCTION)
#define FRAZIL_FUNCTION static inline
#endif
#define FRAZIL_DEFAULT_OPTIONS {false, false, FRAZIL_BRINE, 0, 0, 0, 1, 1, 1, 1, 1}

FRAZIL_FUNCTION uint64_t frazil_bits(double x) {
  uint64_t bits;
  memcpy(&bits, &x, sizeof bits);
  return bits;
}
