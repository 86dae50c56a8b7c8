/* The frazil step and the freezing functions of TEOS-10, for C and C++. No Python, no MPI; safe from threads.
 *
 * Arrays are contiguous doubles, in g/kg, degC, J/kg and dbar. A mask is nonzero where wet; NULL means all wet.
 * Every function returns a status. `message` is NULL, or has room for FRAZIL_MESSAGE_SIZE characters; an index
 * in it is Fortran's: it counts from 1, and has the fastest axis first.
 */
#ifndef FRAZIL_KERNEL_H
#define FRAZIL_KERNEL_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FRAZIL_CP0 3991.86795711963 /* J/(kg K): h_pot_bulk is FRAZIL_CP0 * CT where there is no ice */
#define FRAZIL_MESSAGE_SIZE 512

/* Statuses. After FRAZIL_ERROR nothing has been written; after FRAZIL_INVALID_CELLS, all the valid cells have. */
enum { FRAZIL_SUCCESS = 0, FRAZIL_ERROR = 1, FRAZIL_INVALID_CELLS = 2 };

/* Options, to be combined with |. 0 is the exact method, the top level first, and brine rejection. */
enum { FRAZIL_POLY = 1, FRAZIL_TOP_LAST = 2, FRAZIL_HEAT_ONLY = 4 };

/* Brings n cells to equilibrium. The outputs of dry and invalid cells are left alone. */
int frazil_equilibrate(size_t n, const double *SA_bulk, const double *h_pot_bulk, const double *p, double *SA,
                       double *CT, double *w_Ih, const double *mask, int options, char *message);

/* What frazil_export is to give. Start from zeros: it skips the pointers that are NULL. */
typedef struct {
    /* [outer][inner], for this call, and 0 on land */
    double *ice_mass, *ice_enthalpy;      /* kg/m2 and J/m2 that left the top of the column */
    double *salt, *heat;                  /* kg/m2 and J/m2 that a column of fixed mass gained */
    double *latent_heat, *melt_potential; /* J/m2 */
    double melt_depth;                    /* m: the layer whose heat is the melt potential */
    /* like the fields */
    double dt;               /* s, for the tendencies */
    double *dSA_dt, *dCT_dt; /* both or neither. With them SA and CT are left alone */
    double *water;           /* kg/m2 that each cell gains; per second with tendencies */
} frazil_export_results;

/* For a host that carries no ice: sweeps each column from the bottom, and exports the ice that leaves its top.
 * Every array is [outer][levels][inner]: outer is 1 for [k][j][i], and inner is 1 for [cell][k].
 * cell_mass is in kg/m2. `results` may be NULL.
 */
int frazil_export(size_t outer, size_t levels, size_t inner, double *SA, double *CT, const double *p,
                  const double *cell_mass, const double *mask, int options, const frazil_export_results *results,
                  char *message);

/* The freezing functions give NaN where there is no answer. `air` is the saturation fraction, from 0 to 1.
 * Slopes with pressure are per Pa. The functions of t have no FRAZIL_POLY form.
 */
int frazil_t_freezing(size_t n, const double *SA, const double *p, double air, double *t);
int frazil_t_freezing_first_derivatives(size_t n, const double *SA, const double *p, double air, double *d_dSA,
                                        double *d_dP);
int frazil_CT_freezing(size_t n, const double *SA, const double *p, double air, double *CT, int options);
int frazil_CT_freezing_first_derivatives(size_t n, const double *SA, const double *p, double air, double *d_dSA,
                                         double *d_dP, int options);
int frazil_pot_enthalpy_ice_freezing(size_t n, const double *SA, const double *p, double *h_pot_ice, int options);
int frazil_pot_enthalpy_ice_freezing_first_derivatives(size_t n, const double *SA, const double *p, double *d_dSA,
                                                       double *d_dP, int options);
int frazil_SA_freezing_from_t(size_t n, const double *t, const double *p, double air, double *SA);
int frazil_SA_freezing_from_CT(size_t n, const double *CT, const double *p, double air, double *SA, int options);

#ifdef __cplusplus
}
#endif
#endif
