/* The frazil step and the freezing functions of TEOS-10, for C and C++.
 * No Python, no MPI; safe from threads. Made by `python -m fortran_shim.generator`: do not edit.
 *
 * Arrays are contiguous doubles, in g/kg, degC, J/kg and dbar. A mask is nonzero where wet, or NULL.
 * Every function returns a status. `message` is NULL, or has room for FRAZIL_MESSAGE_SIZE characters; an
 * index in it counts from 1, and has the fastest axis first. Slopes with pressure are per Pa.
 */
#ifndef FRAZIL_KERNEL_H
#define FRAZIL_KERNEL_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FRAZIL_CP0 3991.86795711963 /* J/(kg K): h_pot_bulk is FRAZIL_CP0 * CT where there is no ice */
#define FRAZIL_MESSAGE_SIZE 512

/* After FRAZIL_ERROR nothing has been written; after FRAZIL_INVALID_CELLS, all the valid cells have. */
enum { FRAZIL_SUCCESS = 0, FRAZIL_ERROR = 1, FRAZIL_INVALID_CELLS = 2 };

/* Options, to be combined with |. 0 is the exact method, the top level first, and brine rejection. */
enum { FRAZIL_POLY = 1, FRAZIL_TOP_LAST = 2, FRAZIL_HEAT_ONLY = 4 };

/* Brings every wet cell to equilibrium. The outputs of dry and invalid cells are left alone. */
int frazil_equilibrate(size_t n, const double *SA_bulk, const double *h_pot_bulk, const double *p, double *SA,
   double *CT, double *w_Ih, const double *mask, int options, char *message);

/* Start from zeros: pointers that are NULL are skipped. */
typedef struct {
    double *ice_mass; /* kg/m2 that left the top of the column */
    double *ice_enthalpy; /* J/m2 that left with it */
    double *salt; /* kg/m2 that a column of fixed mass gained */
    double *heat; /* J/m2 likewise */
    double *latent_heat; /* J/m2 that making the ice from the top cell takes */
    double *melt_potential; /* J/m2 above the surface's freezing point, in the top layer */
    double melt_depth; /* metres of that layer */
    double dt; /* seconds */
    double *dSA_dt; /* g/kg per s. With tendencies, SA and CT are left alone */
    double *dCT_dt; /* K/s */
    double *water; /* kg/m2 that each cell gains; per s with tendencies */
} frazil_export_results;

/* For a host that carries no ice: sweeps each column from the bottom, and exports the ice that leaves its top. The
   results by column are this call's, and 0 on land. Fields are [outer][levels][inner], and maps [outer][inner].
   `results` may be NULL. */
int frazil_export(size_t outer, size_t levels, size_t inner, double *SA, double *CT, const double *p,
   const double *cell_mass, const double *mask, int options, const frazil_export_results *results, char *message);

/* NaN where there is no answer. */
int frazil_t_freezing(size_t n, const double *SA, const double *p, double saturation_fraction, double *t);

/* NaN where there is no answer. */
int frazil_t_freezing_first_derivatives(size_t n, const double *SA, const double *p, double saturation_fraction,
   double *d_dSA, double *d_dP);

/* NaN where there is no answer. */
int frazil_CT_freezing(size_t n, const double *SA, const double *p, double saturation_fraction, double *CT,
   int options);

/* NaN where there is no answer. */
int frazil_CT_freezing_first_derivatives(size_t n, const double *SA, const double *p, double saturation_fraction,
   double *d_dSA, double *d_dP, int options);

/* NaN where there is no answer. */
int frazil_pot_enthalpy_ice_freezing(size_t n, const double *SA, const double *p, double *h_pot_ice, int options);

/* NaN where there is no answer. */
int frazil_pot_enthalpy_ice_freezing_first_derivatives(size_t n, const double *SA, const double *p, double *d_dSA,
   double *d_dP, int options);

/* NaN where there is no answer. */
int frazil_SA_freezing_from_t(size_t n, const double *t, const double *p, double saturation_fraction, double *SA);

/* NaN where there is no answer. */
int frazil_SA_freezing_from_CT(size_t n, const double *CT, const double *p, double saturation_fraction, double *SA,
   int options);

/* The functions below take their arguments in a structure, under the names of Fortran's keywords. Start it
 * from its defaults, as in `frazil_rise_arguments a = FRAZIL_RISE_DEFAULTS;`.
 * Fields have the extents in `shape`, slowest axis first, halos included.
 * Maps lack the vertical axis, and w_classes has a first axis of classes.
 * vertical_axis, first_level and last_level count from 0. The blocks have the keys of the config.
 */

typedef struct {
    const char *temperature; /* "conservative" or "potential" */
    const char *salinity; /* "absolute" or "practical" */
    const char *pressure; /* "dbar" or "Pa" or "depth" or "height" */
    const char *layers; /* "mass" or "thickness" */
    double density;
    double heat_capacity;
} frazil_host;

typedef struct {
    double aspect_ratio;
    double thickness;
    double water_density;
    double ice_density;
    double viscosity;
    double shields;
    size_t classes;
    const double *radius; /* by class */
    const double *velocity; /* by class */
    const double *share; /* by class */
} frazil_crystals;

typedef struct {
    const char *law; /* "rees_jones_wells" or "svensson_omstedt" or "smedsrud_jenkins" */
    double nusselt;
    double salt_factor;
    double dissipation;
    double max_number;
    const char *collisions; /* "disc" or "sphere" */
    double seed;
    double seed_radius;
} frazil_growth;

typedef struct {
    size_t size;
    size_t shape[3];
    const double *SA_bulk; /* g/kg */
    const double *h_pot_bulk; /* J/kg */
    const double *p; /* dbar, or as the host declares */
    double *SA; /* g/kg */
    double *CT; /* degC */
    double *w_Ih; /* the mass fraction of ice */
    const double *mask; /* nonzero where wet; may be NULL */
    const char *method; /* "exact" or "poly" */
    int vertical_axis;
    frazil_host host;
    int halo[3]; /* the width at both ends of each axis */
    const int *first_level; /* the lowest index of a wet cell in each column; may be NULL */
    const int *last_level; /* the highest; may be NULL */
    const double *latitude; /* degrees north, for a depth or height with no density; may be NULL */
} frazil_equilibrate_arguments;
#define FRAZIL_EQUILIBRATE_DEFAULTS {sizeof(frazil_equilibrate_arguments), {1, 1, 1}, NULL, NULL, NULL, NULL, \
    NULL, NULL, NULL, "exact", -1, {"conservative", "absolute", "dbar", "mass", 0.0, 0.0}, {0, 0, 0}, NULL, NULL, \
    NULL}
/* Brings every wet cell to equilibrium. The outputs of dry and invalid cells are left alone. */
int frazil_equilibrate_with(const frazil_equilibrate_arguments *arguments, char *message);

typedef struct {
    size_t size;
    size_t shape[3];
    double *SA; /* g/kg */
    double *CT; /* degC */
    const double *p; /* dbar, or as the host declares */
    const double *cell_mass; /* kg/m2, or as the host declares */
    int vertical_axis;
    const double *mask; /* nonzero where wet; may be NULL */
    const char *method; /* "exact" or "poly" */
    const char *top; /* "first" or "last" */
    const char *mode; /* "brine" or "heat_only" or "surface" */
    double *ice_mass; /* kg/m2 that left the top of the column; may be NULL */
    double *ice_enthalpy; /* J/m2 that left with it; may be NULL */
    double *salt; /* kg/m2 that a column of fixed mass gained; may be NULL */
    double *heat; /* J/m2 likewise; may be NULL */
    double *latent_heat; /* J/m2 that making the ice from the top cell takes; may be NULL */
    double *melt_potential; /* J/m2 above the surface's freezing point, in the top layer; may be NULL */
    double melt_depth; /* metres of that layer */
    double dt; /* seconds */
    double *dSA_dt; /* g/kg per s. With tendencies, SA and CT are left alone; may be NULL */
    double *dCT_dt; /* K/s; may be NULL */
    double *water; /* kg/m2 that each cell gains; per s with tendencies; may be NULL */
    frazil_host host;
    int halo[3]; /* the width at both ends of each axis */
    const int *first_level; /* the lowest index of a wet cell in each column; may be NULL */
    const int *last_level; /* the highest; may be NULL */
    const double *latitude; /* degrees north, for a depth or height with no density; may be NULL */
    double heat_of_fusion; /* J/kg that the ice lacks; with 0, as TEOS-10 has it */
    double ice_salinity; /* in the host's unit */
    double max_fraction; /* of a cell's mass, frozen in one call */
    const char *check; /* "all" or "cold" */
    const double *shelf_fraction; /* from 0 to 1: latent_heat and melt_potential count only the rest; may be NULL */
} frazil_export_arguments;
#define FRAZIL_EXPORT_DEFAULTS {sizeof(frazil_export_arguments), {1, 1, 1}, NULL, NULL, NULL, NULL, -1, NULL, \
    "exact", "first", "brine", NULL, NULL, NULL, NULL, NULL, NULL, 10.0, 0.0, NULL, NULL, NULL, {"conservative", \
    "absolute", "dbar", "mass", 0.0, 0.0}, {0, 0, 0}, NULL, NULL, NULL, 0.0, 0.0, 1.0, "all", NULL}
#define frazil_export_with frazil_export_with_compile_again_49bf8d5d
/* For a host that carries no ice: sweeps each column from the bottom, and exports the ice that leaves its top. The
   results by column are this call's, and 0 on land. */
int frazil_export_with(const frazil_export_arguments *arguments, char *message);

typedef struct {
    size_t size;
    size_t shape[3];
    double *SA_bulk; /* g/kg */
    double *h_pot_bulk; /* J/kg */
    double *w_Ih; /* the mass fraction of ice */
    const double *p; /* dbar, or as the host declares */
    const double *cell_mass; /* kg/m2, or as the host declares */
    int vertical_axis;
    double dt; /* seconds */
    const double *mask; /* nonzero where wet; may be NULL */
    const char *method; /* "exact" or "poly" */
    const char *top; /* "first" or "last" */
    frazil_crystals crystals;
    double *w_classes; /* like w_Ih, with a first axis of size classes; may be NULL */
    const double *friction_velocity; /* m/s, for `shields`; may be NULL */
    double *ice_mass; /* kg/m2 that left the top of the column; may be NULL */
    double *ice_enthalpy; /* J/m2 that left with it; may be NULL */
    double *salt; /* kg/m2 that a column of fixed mass gained; may be NULL */
    double *heat; /* J/m2 likewise; may be NULL */
    frazil_host host;
    int halo[3]; /* the width at both ends of each axis */
    const int *first_level; /* the lowest index of a wet cell in each column; may be NULL */
    const int *last_level; /* the highest; may be NULL */
    const double *latitude; /* degrees north, for a depth or height with no density; may be NULL */
} frazil_rise_arguments;
#define FRAZIL_RISE_DEFAULTS {sizeof(frazil_rise_arguments), {1, 1, 1}, NULL, NULL, NULL, NULL, NULL, -1, 0.0, \
    NULL, "exact", "first", {0.02, 0.0, 1028.0, 917.0, 1.95e-06, 0.0, 1, NULL, NULL, NULL}, NULL, NULL, NULL, NULL, \
    NULL, NULL, {"conservative", "absolute", "dbar", "mass", 0.0, 0.0}, {0, 0, 0}, NULL, NULL, NULL}
/* For phase one: the ice floats up for dt seconds. The results by column are this call's deposit. If a cell is invalid,
   nothing changes. */
int frazil_rise(const frazil_rise_arguments *arguments, char *message);

typedef struct {
    size_t size;
    size_t shape[3];
    const double *SA_bulk; /* g/kg */
    const double *h_pot_bulk; /* J/kg */
    const double *p; /* dbar, or as the host declares */
    double *w_classes; /* like w_Ih, with a first axis of size classes */
    double *memory; /* 0 at the start; then keep it from call to call, and in restarts */
    double *SA; /* g/kg */
    double *CT; /* degC */
    double *w_Ih; /* the mass fraction of ice */
    double dt; /* seconds */
    const double *mask; /* nonzero where wet; may be NULL */
    const char *method; /* "exact" or "poly" */
    frazil_crystals crystals;
    frazil_growth growth;
    const double *dissipation; /* W/kg, in place of the block's; may be NULL */
    int vertical_axis;
    frazil_host host;
    int halo[3]; /* the width at both ends of each axis */
    const int *first_level; /* the lowest index of a wet cell in each column; may be NULL */
    const int *last_level; /* the highest; may be NULL */
    const double *latitude; /* degrees north, for a depth or height with no density; may be NULL */
} frazil_grow_arguments;
#define FRAZIL_GROW_DEFAULTS {sizeof(frazil_grow_arguments), {1, 1, 1}, NULL, NULL, NULL, NULL, NULL, NULL, \
    NULL, NULL, 0.0, NULL, "exact", {0.02, 0.0, 1028.0, 917.0, 1.95e-06, 0.0, 1, NULL, NULL, NULL}, \
    {"rees_jones_wells", 1.0, 0.0, 7.4e-06, 1000.0, "disc", 1e-08, 0.0}, NULL, -1, {"conservative", "absolute", \
    "dbar", "mass", 0.0, 0.0}, {0, 0, 0}, NULL, NULL, NULL}
#define frazil_grow frazil_grow_compile_again_b5d3c354
/* Phase two at a finite rate: the size classes grow or melt for dt seconds. w_Ih is their sum. Dry and invalid cells
   are left alone. */
int frazil_grow(const frazil_grow_arguments *arguments, char *message);

typedef struct {
    size_t size;
    size_t shape[3];
    double *SA_bulk; /* g/kg */
    double *h_pot_bulk; /* J/kg */
    const double *p; /* dbar, or as the host declares */
    const double *cell_mass; /* kg/m2, or as the host declares */
    int vertical_axis;
    double *w_classes; /* like w_Ih, with a first axis of size classes */
    double *memory; /* 0 at the start; then keep it from call to call, and in restarts */
    double *SA; /* g/kg */
    double *CT; /* degC */
    double *w_Ih; /* the mass fraction of ice */
    double dt; /* seconds */
    const double *mask; /* nonzero where wet; may be NULL */
    const char *method; /* "exact" or "poly" */
    const char *top; /* "first" or "last" */
    frazil_crystals crystals;
    frazil_growth growth;
    const double *dissipation; /* W/kg, in place of the block's; may be NULL */
    const double *friction_velocity; /* m/s, for `shields`; may be NULL */
    double *ice_mass; /* kg/m2 that left the top of the column; may be NULL */
    double *ice_enthalpy; /* J/m2 that left with it; may be NULL */
    double *salt; /* kg/m2 that a column of fixed mass gained; may be NULL */
    double *heat; /* J/m2 likewise; may be NULL */
    frazil_host host;
    int halo[3]; /* the width at both ends of each axis */
    const int *first_level; /* the lowest index of a wet cell in each column; may be NULL */
    const int *last_level; /* the highest; may be NULL */
    const double *latitude; /* degrees north, for a depth or height with no density; may be NULL */
} frazil_grow_and_rise_arguments;
#define FRAZIL_GROW_AND_RISE_DEFAULTS {sizeof(frazil_grow_and_rise_arguments), {1, 1, 1}, NULL, NULL, NULL, \
    NULL, -1, NULL, NULL, NULL, NULL, NULL, 0.0, NULL, "exact", "first", {0.02, 0.0, 1028.0, 917.0, 1.95e-06, 0.0, \
    1, NULL, NULL, NULL}, {"rees_jones_wells", 1.0, 0.0, 7.4e-06, 1000.0, "disc", 1e-08, 0.0}, NULL, NULL, NULL, \
    NULL, NULL, NULL, {"conservative", "absolute", "dbar", "mass", 0.0, 0.0}, {0, 0, 0}, NULL, NULL, NULL}
#define frazil_grow_and_rise frazil_grow_and_rise_compile_again_7e889cd9
/* In place of rise and grow: both together, in as many substeps as each column needs. The results by column are this
   call's deposit. No ice rises in a column with an invalid cell. */
int frazil_grow_and_rise(const frazil_grow_and_rise_arguments *arguments, char *message);

typedef struct {
    size_t size;
    size_t shape[3];
    const double *SA; /* g/kg */
    const double *CT; /* degC */
    const double *w_Ih; /* the mass fraction of ice */
    const double *p; /* dbar, or as the host declares */
    double *SA_bulk; /* g/kg */
    double *h_pot_bulk; /* J/kg */
    const double *mask; /* nonzero where wet; may be NULL */
    const char *method; /* "exact" or "poly" */
    int vertical_axis;
    frazil_host host;
    int halo[3]; /* the width at both ends of each axis */
    const int *first_level; /* the lowest index of a wet cell in each column; may be NULL */
    const int *last_level; /* the highest; may be NULL */
    const double *latitude; /* degrees north, for a depth or height with no density; may be NULL */
} frazil_bulk_properties_arguments;
#define FRAZIL_BULK_PROPERTIES_DEFAULTS {sizeof(frazil_bulk_properties_arguments), {1, 1, 1}, NULL, NULL, NULL, \
    NULL, NULL, NULL, NULL, "exact", -1, {"conservative", "absolute", "dbar", "mass", 0.0, 0.0}, {0, 0, 0}, NULL, \
    NULL, NULL}
/* The bulk fields of seawater with ice at its freezing point. */
int frazil_bulk_properties(const frazil_bulk_properties_arguments *arguments, char *message);

typedef struct {
    size_t size;
    size_t shape[3];
    const double *rho; /* kg/m3, in situ */
    const double *SA; /* g/kg */
    const double *w_Ih; /* the mass fraction of ice */
    const double *p; /* dbar, or as the host declares */
    double *rho_bulk; /* kg/m3 */
    const double *mask; /* nonzero where wet; may be NULL */
    const char *method; /* "exact" or "poly" */
    int vertical_axis;
    frazil_host host;
    int halo[3]; /* the width at both ends of each axis */
    const int *first_level; /* the lowest index of a wet cell in each column; may be NULL */
    const int *last_level; /* the highest; may be NULL */
    const double *latitude; /* degrees north, for a depth or height with no density; may be NULL */
} frazil_bulk_density_arguments;
#define FRAZIL_BULK_DENSITY_DEFAULTS {sizeof(frazil_bulk_density_arguments), {1, 1, 1}, NULL, NULL, NULL, NULL, \
    NULL, NULL, "exact", -1, {"conservative", "absolute", "dbar", "mass", 0.0, 0.0}, {0, 0, 0}, NULL, NULL, NULL}
/* The density of the mixture, from the host's own density of seawater. */
int frazil_bulk_density(const frazil_bulk_density_arguments *arguments, char *message);

#ifdef __cplusplus
}
#endif
#endif
