! The modules in vector/, compiled once for each instruction set, under names of their own.
! They are one unit so that they inline into each other.
#if defined(FRAZIL_AVX512)
#define FRAZIL_LANES 32
#define frazil_sizes frazil_sizes_avx512
#define frazil_first_guess frazil_first_guess_avx512
#define frazil_checks frazil_checks_avx512
#define frazil_lists frazil_lists_avx512
#define frazil_surfaces frazil_surfaces_avx512
#define frazil_equilibrium frazil_equilibrium_avx512
#define frazil_freezing frazil_freezing_avx512
#define frazil_cells frazil_cells_avx512
#define frazil_blocks frazil_blocks_avx512
#define frazil_copies frazil_copies_avx512
#define frazil_sums frazil_sums_avx512
#define frazil_step frazil_step_avx512
#define frazil_mixing frazil_mixing_avx512
#define frazil_export frazil_export_avx512
#define frazil_run frazil_run_avx512
#elif defined(FRAZIL_AVX2)
#define FRAZIL_LANES 16
#define frazil_sizes frazil_sizes_avx2
#define frazil_first_guess frazil_first_guess_avx2
#define frazil_checks frazil_checks_avx2
#define frazil_lists frazil_lists_avx2
#define frazil_surfaces frazil_surfaces_avx2
#define frazil_equilibrium frazil_equilibrium_avx2
#define frazil_freezing frazil_freezing_avx2
#define frazil_cells frazil_cells_avx2
#define frazil_blocks frazil_blocks_avx2
#define frazil_copies frazil_copies_avx2
#define frazil_sums frazil_sums_avx2
#define frazil_step frazil_step_avx2
#define frazil_mixing frazil_mixing_avx2
#define frazil_export frazil_export_avx2
#define frazil_run frazil_run_avx2
#else
#define FRAZIL_LANES 16
#define frazil_sizes frazil_sizes_baseline
#define frazil_first_guess frazil_first_guess_baseline
#define frazil_checks frazil_checks_baseline
#define frazil_lists frazil_lists_baseline
#define frazil_surfaces frazil_surfaces_baseline
#define frazil_equilibrium frazil_equilibrium_baseline
#define frazil_freezing frazil_freezing_baseline
#define frazil_cells frazil_cells_baseline
#define frazil_blocks frazil_blocks_baseline
#define frazil_copies frazil_copies_baseline
#define frazil_sums frazil_sums_baseline
#define frazil_step frazil_step_baseline
#define frazil_mixing frazil_mixing_baseline
#define frazil_export frazil_export_baseline
#define frazil_run frazil_run_baseline
#endif

#include "vector/sizes.F90"
#include "generated/first_guess.f90"
#include "vector/checks.f90"
#include "vector/lists.f90"
#include "vector/surfaces.f90"
#include "vector/equilibrium.f90"
#include "vector/freezing.f90"
#include "vector/cells.f90"
#include "vector/blocks.f90"
#include "vector/copies.F90"
#include "vector/sums.f90"
#include "vector/step.f90"
#include "vector/mixing.f90"
#include "vector/export.f90"
#include "vector/run.f90"
