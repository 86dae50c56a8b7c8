// frazil_column.h, of frazil-coupler 0.3.0: frazil ice in one column of an ocean model, by TEOS-10.
// Copyright (c) 2026, the frazil-coupler contributors. SPDX-License-Identifier: BSD-3-Clause
//
// Air-free seawater and a mass fraction w_Ih of ice, whose potential enthalpy is h_Ih, are in equilibrium when
//     SA_bulk = (1 - w_Ih) SA,    h_pot_bulk = (1 - w_Ih) cp0 CT + w_Ih h_Ih(SA, p),    CT = CT_freezing(SA, p),
// or when w_Ih = 0 and the water is warmer (IOC et al., 2010; McDougall et al., 2014, J. Phys. Oceanogr. 44, 1751).
// A cell is exact to 1e-12 K up to 50 g/kg and 4000 dbar. Warm water may lie beyond.
// This code has been compiled for GPUs, but never run on one.
//
// Check values: 34.5 g/kg freezes under 1000 dbar at CT = -2.661632404987 degC. With h_pot_bulk = -3 cp0 there,
// SA = 34.638909317652 g/kg, CT = -2.669785201481 degC and w_Ih = 0.004010210494.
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

// The modes. In each, supercooling moves up the column, and warm water on its way takes it in.
enum { FRAZIL_BRINE = 0 };  // it makes ice, which leaves its salt behind and goes out at the top
enum { FRAZIL_HEAT_ONLY = 1 };  // it goes out at the top as a deficit of heat
enum { FRAZIL_SURFACE = 2 };  // it stays in the top layers, for an ice model that looks there

enum { FRAZIL_SUCCESS = 0 };
enum { FRAZIL_ERROR = 1 };  // bad options or sizes, or a column upside down: nothing is changed
enum { FRAZIL_INVALID_CELLS = 2 };  // invalid cells, or cold ones beyond the range, were skipped

typedef struct frazil_options {
  bool potential_temperature;  // T is potential temperature, not Conservative Temperature
  bool practical_salinity;  // S is practical salinity, not Absolute Salinity
  int mode;
  double heat_capacity;  // unless it is 0, the budgets close with this and your own S and T [J/(kg K)]
  double heat_of_fusion;  // brine: unless it is 0, the ice leaves with minus this enthalpy [J/kg]
  double ice_salinity;  // brine: the ice leaves with this salinity [g/kg or psu]
  double max_fraction;  // brine: the most of a cell that one call may freeze [kg/kg]
  double to_salinity, to_degC;  // the factors that take your S to g/kg or psu, and your T to degC
  double to_dbar;  // your p to sea pressure in dbar; for a height in m, it is -density * gravity / 1e4
  double to_mass;  // your mass to kg/m2; for a thickness in m, it is the density
} frazil_options;

typedef struct frazil_ice {  // what left a column in one call
  double mass, enthalpy;  // the ice [kg/m2], and its potential enthalpy or the deficit, 0 or less [J/m2]
  double salt, heat;  // what the column gained by that, if its masses are held fixed [kg/m2], [J/m2]
} frazil_ice;

typedef struct frazil_rising_t {  // the ice that goes from one cell to the next; a deficit of heat is ice of no mass
  double mass, enthalpy, heat;  // [kg/m2]; by TEOS-10, and the same in the terms of the budget [J/m2]
} frazil_rising_t;

// in the terms of the budget: T is Conservative Temperature unless there is a heat_capacity
typedef struct frazil_cell_t {
  bool valid, potential, converted;  // it is wet and sound; T is potential temperature; yours is, but T is not
  double S, T, old_S, old_T, to_SA;  // now, and as read [g/kg or psu], [degC]; Absolute Salinity over S
  double p, mass, water, c;  // [dbar]; mass as read, and gained since [kg/m2]; heat capacity [J/(kg K)]
} frazil_cell_t;

#define FRAZIL_CP0 (3991.86795711963)  // the heat capacity of TEOS-10 [J/(kg K)]
#define FRAZIL_SA_PER_SP (35.16504 / 35)  // in seawater of reference composition [g/kg]
#define FRAZIL_VANISHED (1e-3)  // a layer with no more mass than this has vanished [kg/m2]
#define FRAZIL_P_MIN (-10.1325)  // the range, from a vacuum [dbar]
#define FRAZIL_P_MAX (4000.0)
#define FRAZIL_SA_MAX (50 + 1e-9)  // with room for rounding [g/kg], [kg/kg]
#define FRAZIL_W_MAX (0.9 + 1e-11)
#define FRAZIL_LARGE (sqrt(DBL_MAX) / 2)
#define FRAZIL_NO_ANSWER (NAN)
enum { FRAZIL_OF_CT = 0, FRAZIL_OF_H_IH = 1 };  // the two surfaces at the freezing point [degC], [J/kg]

FRAZIL_FUNCTION int frazil_export_column(const frazil_options *how, int levels, ptrdiff_t stride, double *S, double *T,
    const double *p, const double *mass, double *water, frazil_ice *ice);
FRAZIL_FUNCTION double frazil_freezing_point(const frazil_options *how, double S, double p);
FRAZIL_FUNCTION void frazil_equilibrium(double SA_bulk, double h_pot_bulk, double p, double *SA, double *CT,
    double *w_Ih);
FRAZIL_FUNCTION void frazil_equilibrium_jacobian(double SA, double w_Ih, double p, double jacobian[3][3]);
FRAZIL_FUNCTION void frazil_survey(const frazil_options *how, int levels, ptrdiff_t stride, const double *S,
    const double *T, const double *p, const double *mass, int *deepest, int *status);
FRAZIL_FUNCTION void frazil_sweep(const frazil_options *how, ptrdiff_t stride, int bottom, int top, bool on_trial,
    double *S, double *T, const double *p, const double *mass, double *water, frazil_cell_t *cell, frazil_ice *ice,
    int *status);
FRAZIL_FUNCTION void frazil_hand_over(const frazil_options *how, int levels, ptrdiff_t stride, int unswept, double *S,
    double *T, const double *p, const double *mass, double *water, frazil_ice *ice, int *status);
FRAZIL_FUNCTION void frazil_mix(const frazil_options *how, frazil_cell_t *cell, frazil_rising_t *rising);
FRAZIL_FUNCTION void frazil_mix_in_ice(const frazil_options *how, double old_SA, double slack, frazil_cell_t *cell,
    frazil_rising_t *rising);
FRAZIL_FUNCTION frazil_cell_t frazil_read_cell(const frazil_options *how, double S, double T, double p, double mass);
FRAZIL_FUNCTION void frazil_write_cell(const frazil_options *how, ptrdiff_t stride, const frazil_cell_t *cell, int k,
    double *S, double *T, double *water, frazil_ice *ice);
FRAZIL_FUNCTION void frazil_solve(double SA_bulk, double h_bulk, double p, double *SA, double *CT, double *w,
    double *h_Ih, bool *solved);
FRAZIL_FUNCTION double frazil_temperature(bool potential, double SA, double CT);
FRAZIL_FUNCTION double frazil_conservative(bool potential, double SA, double T);
FRAZIL_FUNCTION bool frazil_surely_warm(double SA, double T, double p);
FRAZIL_FUNCTION bool frazil_is_seawater(double SA, double T, double p);
FRAZIL_FUNCTION bool frazil_are_valid(const frazil_options *how);
FRAZIL_FUNCTION double frazil_scaled(double x, double factor);
FRAZIL_FUNCTION bool frazil_between(double x, double low, double high);
FRAZIL_FUNCTION void frazil_at_freezing(int of, double SA, double p, double *f, double *f_SA, double *f_p);

// Removes the supercooling of a column. A cell of no mass is dry, and its other values are not used.
FRAZIL_FUNCTION int frazil_export_column(const frazil_options *how, int levels, ptrdiff_t stride, double *S, double *T,
    const double *p, const double *mass, double *water, frazil_ice *ice) {
  int status;
  // S, T: salinity and temperature, top first [your units]
  // p, mass: the pressure at the centre of each cell, and its mass per area [your units]
  ice->mass = ice->enthalpy = ice->salt = ice->heat = 0;
  // water: the fresh water that each cell gains [the unit of mass]
  frazil_cell_t top;
  int deepest, unswept;

  status = FRAZIL_ERROR;
  if (water) {
    for (int k = 0; k < levels; k++) water[k * stride] = 0;
  }
  if (!frazil_are_valid(how)) return status;
  frazil_survey(how, levels, stride, S, T, p, mass, &deepest, &status);
  if (deepest == 0 || status == FRAZIL_ERROR) return status;
  unswept = (how->heat_of_fusion > 0 || how->ice_salinity > 0 ? deepest : 0);  // these need a trial: see hand_over
  frazil_sweep(how, stride, deepest, 1, unswept > 0, S, T, p, mass, water, &top, ice, &status);
  if (unswept > 0 || how->mode == FRAZIL_SURFACE) frazil_hand_over(how, levels, stride, unswept, S, T, p, mass, water,
      ice, &status);
  return status;
}

// The freezing point, in your own variables; NaN beyond the range.
FRAZIL_FUNCTION double frazil_freezing_point(const frazil_options *how, double S, double p) {
  double T;
  // S, p: [your units, as is the result]
  double SA, dbar, CT;
  T = FRAZIL_NO_ANSWER;
  if (!frazil_are_valid(how)) return T;
  SA = frazil_scaled(S, how->to_salinity) * (how->practical_salinity ? FRAZIL_SA_PER_SP : 1.0);
  dbar = frazil_scaled(p, how->to_dbar);
  if (!frazil_is_seawater(SA, 0.0, dbar) || SA > FRAZIL_SA_MAX || dbar > FRAZIL_P_MAX) return T;
  frazil_at_freezing(FRAZIL_OF_CT, SA, dbar, &CT, NULL, NULL);
  T = frazil_temperature(how->potential_temperature, SA, CT) / how->to_degC;
  return T;
}

// The equilibrium of seawater and suspended ice; NaN where there is no answer.
FRAZIL_FUNCTION void frazil_equilibrium(double SA_bulk, double h_pot_bulk, double p, double *SA, double *CT,
    double *w_Ih) {
  // SA_bulk, h_pot_bulk, p: [g/kg], [J/kg], [dbar]
  // SA, CT, w_Ih: [g/kg], [degC], [kg/kg]
  double S, T, w, h_Ih;
  bool solved;
  frazil_solve(frazil_scaled(SA_bulk, 1.0), frazil_scaled(h_pot_bulk, 1.0), frazil_scaled(p, 1.0), &S, &T, &w, &h_Ih,
      &solved);
  *SA = (solved ? S : FRAZIL_NO_ANSWER);
  *CT = (solved ? T : FRAZIL_NO_ANSWER);
  *w_Ih = (solved ? w : FRAZIL_NO_ANSWER);
}

// The derivatives of (SA, CT, w_Ih) by (SA_bulk, h_pot_bulk, p). On the freezing line they are those of warm water.
FRAZIL_FUNCTION void frazil_equilibrium_jacobian(double SA, double w_Ih, double p, double jacobian[3][3]) {
  // SA, w_Ih, p: at equilibrium [g/kg], [kg/kg], [dbar]
  // jacobian: (result, argument), in the units above; NaN where there is no answer
  double S, w, dbar, CT, CT_SA, CT_p, h_Ih, h_SA, h_p, A, B, D;

  S = frazil_scaled(SA, 1.0);
  w = frazil_scaled(w_Ih, 1.0);
  dbar = frazil_scaled(p, 1.0);
  for (int j = 0; j < 9; j++) jacobian[j / 3][j % 3] = FRAZIL_NO_ANSWER;
  if (!frazil_is_seawater(S, 0.0, dbar) || w < 0 || w > FRAZIL_W_MAX) return;
  if (w > 0 && (S > FRAZIL_SA_MAX || dbar > FRAZIL_P_MAX)) return;
  for (int j = 0; j < 9; j++) jacobian[j / 3][j % 3] = 0;
  jacobian[0][0] = 1;
  jacobian[1][1] = 1 / FRAZIL_CP0;
  if (w <= 0) return;
  frazil_at_freezing(FRAZIL_OF_CT, S, dbar, &CT, &CT_SA, &CT_p);
  frazil_at_freezing(FRAZIL_OF_H_IH, S, dbar, &h_Ih, &h_SA, &h_p);
  A = FRAZIL_CP0 * CT_SA + w / (1 - w) * h_SA;  // the balance of enthalpy is D dw_Ih = A dSA_bulk - dh_pot_bulk + B dp
  B = (1 - w) * FRAZIL_CP0 * CT_p + w * h_p;
  D = FRAZIL_CP0 * CT - h_Ih - S * A;
  jacobian[2][0] = A / D;
  jacobian[2][1] = -1.0 / D;
  jacobian[2][2] = B / D;
  jacobian[0][0] = (1 + S * jacobian[2][0]) / (1 - w);
  jacobian[0][1] = (0 + S * jacobian[2][1]) / (1 - w);
  jacobian[0][2] = (0 + S * jacobian[2][2]) / (1 - w);
  jacobian[1][0] = CT_SA * jacobian[0][0] + 0.0;
  jacobian[1][1] = CT_SA * jacobian[0][1] + 0.0;
  jacobian[1][2] = CT_SA * jacobian[0][2] + CT_p;
}

// Checks a column, and finds the deepest cell that may be supercooled. Arrays are as in frazil_export_column.
FRAZIL_FUNCTION void frazil_survey(const frazil_options *how, int levels, ptrdiff_t stride, const double *S,
    const double *T, const double *p, const double *mass, int *deepest, int *status) {
  frazil_cell_t cell;
  double dbar, p_above;
  bool warm, upside_down;
  int k;

  *deepest = 0;
  *status = FRAZIL_SUCCESS;
  for (k = 1; k <= levels; k++) {  // in most columns, temperature alone shows that there is nothing to do
    if (frazil_between(T[(k - 1) * stride], 0.1 / how->to_degC, 100 / how->to_degC)) continue;
    if (fabs(frazil_scaled(mass[(k - 1) * stride], how->to_mass)) > 0) break;
  }
  if (k > levels) return;

  p_above = FRAZIL_P_MIN;
  upside_down = false;
  for (k = 1; k <= levels; k++) {
    // a short cut for an ordinary cell
    if (frazil_between(S[(k - 1) * stride], 0.0, 50 / how->to_salinity) && frazil_between(fabs(T[(k - 1) * stride]),
        0.0, 100 / how->to_degC) && frazil_between(fabs(p[(k - 1) * stride]), 0.0, 1e4 / fabs(how->to_dbar)) &&
        frazil_between(mass[(k - 1) * stride], 1 / how->to_mass, 1e8 / how->to_mass)) {
      dbar = p[(k - 1) * stride] * how->to_dbar;
      p_above = fmax(p_above, dbar);
      warm = frazil_surely_warm(S[(k - 1) * stride] * how->to_salinity, T[(k - 1) * stride] * how->to_degC, dbar);
      if (warm && dbar >= p_above) continue;
    }
    cell = frazil_read_cell(how, S[(k - 1) * stride], T[(k - 1) * stride], p[(k - 1) * stride], mass[(k - 1) * stride]);
    if (!cell.valid && fabs(cell.mass) > 0) *status = FRAZIL_INVALID_CELLS;
    if (cell.valid && !frazil_surely_warm(cell.S, cell.T, cell.p)) *deepest = k;
    if (!cell.valid || cell.mass <= FRAZIL_VANISHED) continue;
    if (cell.p < p_above - 1e-3) upside_down = true;
    p_above = fmax(p_above, cell.p);
  }
  if (*deepest > 0 && upside_down) *status = FRAZIL_ERROR;
}

// Works up from level bottom to level top, whose new state is left in cell. On trial, it changes no array.
FRAZIL_FUNCTION void frazil_sweep(const frazil_options *how, ptrdiff_t stride, int bottom, int top, bool on_trial,
    double *S, double *T, const double *p, const double *mass, double *water, frazil_cell_t *cell, frazil_ice *ice,
    int *status) {
  ice->mass = ice->enthalpy = ice->salt = ice->heat = 0;
  frazil_rising_t rising, trace;
  rising.mass = rising.enthalpy = rising.heat = 0;
  trace.mass = trace.enthalpy = trace.heat = 0;
  int k;

  for (k = bottom; k >= top; k--) {
    *cell = frazil_read_cell(how, S[(k - 1) * stride], T[(k - 1) * stride], p[(k - 1) * stride], mass[(k -
        1) * stride]);
    // ice passes a vanished layer by, and the ice of that layer leaves the column at once
    trace.mass = trace.enthalpy = trace.heat = 0;
    if (cell->valid && cell->mass > FRAZIL_VANISHED) frazil_mix(how, cell, &rising);
    if (cell->valid && cell->mass <= FRAZIL_VANISHED) frazil_mix(how, cell, &trace);
    ice->mass = ice->mass + trace.mass;
    ice->enthalpy = ice->enthalpy + trace.heat;
    if (!cell->valid && fabs(cell->mass) > 0) *status = FRAZIL_INVALID_CELLS;
    if (cell->valid && !on_trial) frazil_write_cell(how, stride, cell, k, S, T, water, ice);
  }
  ice->mass = ice->mass + rising.mass;
  ice->enthalpy = ice->enthalpy + rising.heat;
  if (how->mode == FRAZIL_BRINE) return;
  // no deficit has left: any gain is rounding
  if (ice->enthalpy >= 0 || ice->heat <= 0) ice->mass = ice->enthalpy = ice->salt = ice->heat = 0;
  ice->enthalpy = 0 - ice->heat;
}

// The layers pay, from the top down, what the ice model expects beyond the ice as it rose: water and salt, or in
// surface mode the heat. Levels 1 to unswept have been swept on trial only, since a layer pays from its state after
// the sweep. The trial is repeated for each that pays, seldom more than one, so that no work array is needed.
FRAZIL_FUNCTION void frazil_hand_over(const frazil_options *how, int levels, ptrdiff_t stride, int unswept, double *S,
    double *T, const double *p, const double *mass, double *water, frazil_ice *ice, int *status) {
  frazil_cell_t cell;
  frazil_ice paid, below;
  paid.mass = paid.enthalpy = paid.salt = paid.heat = 0;
  below.mass = below.enthalpy = below.salt = below.heat = 0;
  double water_owed, salt_owed, heat_owed, dw, ds, dh, m, room, shared_by;
  int k, i, last;
  bool last_alone;

  water_owed = 0;
  if (how->heat_of_fusion > 0) water_owed = -ice->enthalpy / how->heat_of_fusion - ice->mass;
  salt_owed = how->ice_salinity * ice->mass;
  heat_owed = (how->mode == FRAZIL_SURFACE ? ice->heat : 0.0);
  last = 0;
  m = 0;
  shared_by = 0;
  for (k = 1; k <= levels; k++) {
    if (fmax(fmax(fabs(water_owed), salt_owed), heat_owed) <= 0) break;
    // ice reaches k from here
    i = (unswept > k && frazil_scaled(mass[(k - 1) * stride], how->to_mass) > FRAZIL_VANISHED ? unswept : k);
    frazil_sweep(how, stride, i, k, true, S, T, p, mass, water, &cell, &below, status);
    if (!cell.valid) continue;
    if (cell.mass > FRAZIL_VANISHED) {  // it gives at most a tenth of its water and of its salt, and 0.5 K
      m = cell.mass + cell.water;
      room = fmin(fmin(m / 10, cell.water + how->max_fraction * cell.mass), m * (1 -
          cell.S * cell.to_SA / FRAZIL_SA_MAX));
      dw = fmax(-m / 10, fmin(water_owed, fmax(room, 0.0)));
      ds = fmin(salt_owed + how->ice_salinity * dw, m / 10 * fmax(cell.S, 0.0));
      dh = fmin(heat_owed, 0.5 * cell.c * m);
      cell.S = cell.S + (dw * cell.S - ds) / (m - dw);
      cell.T = cell.T + (dw * cell.T - dh / cell.c) / (m - dw);
      cell.water = cell.water - dw;
      ice->mass = ice->mass + dw;
      water_owed = water_owed - dw;
      salt_owed = (salt_owed + how->ice_salinity * dw) - ds;
      heat_owed = heat_owed - dh;
      last = k;
    }
    shared_by = shared_by + cell.mass + cell.water;
    frazil_write_cell(how, stride, &cell, k, S, T, water, &paid);
  }
  // the last layer takes a rest of heat up to 20 K, else all
  if (fmax(fmax(fabs(water_owed), salt_owed), heat_owed) > 0) {
    last_alone = how->mode == FRAZIL_SURFACE && heat_owed <= 20 * cell.c * m;
    if (last_alone) shared_by = m;
    for (i = (last_alone ? last : 1); i <= (last_alone ? last : levels); i++) {
      // but only a sweep can tell if a cell must be skipped
      cell = frazil_read_cell(how, S[(i - 1) * stride], T[(i - 1) * stride], p[(i - 1) * stride], mass[(i -
          1) * stride]);
      if (*status > 0 || !cell.valid) frazil_sweep(how, stride, i, i, true, S, T, p, mass, water, &cell, &below,
          status);
      cell.S = cell.old_S - salt_owed / shared_by;
      cell.T = cell.old_T - (heat_owed + how->heat_of_fusion * water_owed) / (cell.c * shared_by);
      cell.water = 0;
      if (cell.valid) frazil_write_cell(how, stride, &cell, i, S, T, water, &paid);
    }
  }
  // the levels that paid nothing
  frazil_sweep(how, stride, unswept, k, false, S, T, p, mass, water, &cell, &below, status);
  ice->salt = paid.salt + below.salt;
  ice->heat = paid.heat + below.heat;
  if (how->heat_of_fusion > 0) ice->enthalpy = 0 - how->heat_of_fusion * ice->mass;
  if (how->mode == FRAZIL_SURFACE) ice->mass = ice->enthalpy = ice->salt = ice->heat = 0;
}

// Mixes what rises into a cell. If that has no answer, the cell becomes invalid and is passed by.
FRAZIL_FUNCTION void frazil_mix(const frazil_options *how, frazil_cell_t *cell, frazil_rising_t *rising) {
  double SA, slack, freezing, surplus;

  SA = cell->S * cell->to_SA;
  if (rising->mass <= 0 && rising->heat >= 0 && frazil_surely_warm(SA, cell->T, cell->p)) return;
  slack = 2e-13 + DBL_EPSILON / 2 * (1 + fabs(cell->T) + 0.08 * fabs(SA));  // rounding may supercool so far [K]
  if (how->mode == FRAZIL_BRINE) {
    frazil_mix_in_ice(how, SA, slack, cell, rising);
    return;
  }
  frazil_at_freezing(FRAZIL_OF_CT, SA, cell->p, &freezing, NULL, NULL);
  freezing = frazil_temperature(cell->potential, SA, freezing);
  surplus = rising->heat + cell->c * cell->mass * (cell->T - freezing);
  if (surplus >= 0 || (rising->heat >= 0 && cell->T - freezing >= -slack)) {
    cell->T = cell->T + rising->heat / (cell->c * cell->mass);
    rising->heat = 0;
  } else if (SA <= FRAZIL_SA_MAX && cell->p <= FRAZIL_P_MAX) {
    cell->T = freezing;
    rising->heat = surplus;
  } else {
    cell->valid = false;
  }
}

// Brings a cell to equilibrium with the ice. Whatever is ice afterwards goes on; the salt stays.
FRAZIL_FUNCTION void frazil_mix_in_ice(const frazil_options *how, double old_SA, double slack, frazil_cell_t *cell,
    frazil_rising_t *rising) {
  // old_SA, slack: [g/kg], [K]
  double taken, share, total, SA_bulk, CT_bulk, CT_own, SA, CT, w, h_Ih;

  taken = fmin(rising->mass, cell->mass);  // no more than its own mass, so that a thin layer is never all ice
  share = taken / fmax(rising->mass, DBL_MIN);
  total = cell->mass + taken;
  SA_bulk = old_SA * (cell->mass / total);
  CT_bulk = frazil_conservative(cell->potential, old_SA, cell->T) * (cell->mass / total) +
      share * rising->enthalpy / FRAZIL_CP0 / total;
  if (cell->potential && taken > 0) {  // where little or no ice would be left, melt it in the terms of the budget
    CT_own = frazil_conservative(true, SA_bulk, (cell->mass * cell->T + share * rising->heat / cell->c) / total);
    frazil_at_freezing(FRAZIL_OF_CT, SA_bulk, cell->p, &CT, NULL, NULL);
    if (fabs(CT_own - CT_bulk) > (CT - CT_bulk) / 2) CT_bulk = CT_own;
  }
  frazil_solve(SA_bulk, FRAZIL_CP0 * CT_bulk, cell->p, &SA, &CT, &w, &h_Ih, &cell->valid);
  if (!cell->valid) return;
  if (w * total > taken + how->max_fraction * cell->mass) {  // the cell stays supercooled
    w = (taken + how->max_fraction * cell->mass) / total;
    SA = SA_bulk / (1 - w);
    frazil_at_freezing(FRAZIL_OF_H_IH, SA, cell->p, &h_Ih, NULL, NULL);
    CT = (CT_bulk - w * h_Ih / FRAZIL_CP0) / (1 - w);
  }
  if (taken <= 0 && w <= slack * FRAZIL_CP0 / 3.3e5) return;  // rounding made this ice; 3.3e5 J/kg is its latent heat
  cell->S = SA / cell->to_SA;
  cell->T = frazil_temperature(cell->potential, SA, CT);
  cell->water = fmax(taken - w * total, -how->max_fraction * cell->mass);
  rising->mass = rising->mass - cell->water;
  rising->enthalpy = (1 - share) * rising->enthalpy + w * total * h_Ih;
  rising->heat = rising->heat - cell->c * (cell->mass * (cell->T - cell->old_T) + cell->water * cell->T);
  if (rising->mass <= 0) rising->mass = rising->enthalpy = rising->heat = 0;
}

FRAZIL_FUNCTION frazil_cell_t frazil_read_cell(const frazil_options *how, double S, double T, double p, double mass) {
  frazil_cell_t cell;
  // S, T, p, mass: [your units]
  cell.S = frazil_scaled(S, how->to_salinity);
  cell.T = frazil_scaled(T, how->to_degC);
  cell.p = frazil_scaled(p, how->to_dbar);
  cell.mass = frazil_scaled(mass, how->to_mass);
  cell.to_SA = (how->practical_salinity ? FRAZIL_SA_PER_SP : 1.0);
  cell.valid = frazil_is_seawater(cell.S * cell.to_SA, cell.T, cell.p) && cell.mass > 0 && cell.mass <= 1e9;
  cell.c = (how->heat_capacity > 0 ? how->heat_capacity : FRAZIL_CP0);
  cell.potential = how->potential_temperature && how->heat_capacity > 0;
  cell.converted = how->potential_temperature && !cell.potential;
  if (cell.valid) cell.T = frazil_conservative(cell.converted, cell.S * cell.to_SA, cell.T);
  cell.old_S = cell.S;
  cell.old_T = cell.T;
  cell.water = 0;
  return cell;
}

// Puts a cell into level k, and adds to ice what it has really gained, after rounding.
FRAZIL_FUNCTION void frazil_write_cell(const frazil_options *how, ptrdiff_t stride, const frazil_cell_t *cell, int k,
    double *S, double *T, double *water, frazil_ice *ice) {
  double new_S, new_T;

  if (water) water[(k - 1) * stride] = water[(k - 1) * stride] + cell->water / how->to_mass;
  if (fmax(fabs(cell->S - cell->old_S), fabs(cell->T - cell->old_T)) <= 0) return;
  if (fabs(cell->S - cell->old_S) > 0) S[(k - 1) * stride] = cell->S / how->to_salinity;
  T[(k - 1) * stride] = frazil_temperature(cell->converted, cell->S * cell->to_SA, cell->T) / how->to_degC;
  new_S = frazil_scaled(S[(k - 1) * stride], how->to_salinity);
  new_T = frazil_conservative(cell->converted, new_S * cell->to_SA, frazil_scaled(T[(k - 1) * stride], how->to_degC));
  ice->salt = ice->salt + 1e-3 * cell->mass * (new_S - cell->old_S) * (how->heat_capacity > 0 ? 1.0 : cell->to_SA);
  ice->heat = ice->heat + cell->c * cell->mass * (new_T - cell->old_T);
}

// The warm-water mask, a first guess, and the method of Newton. Negative salinity freezes as fresh water does.
FRAZIL_FUNCTION void frazil_solve(double SA_bulk, double h_bulk, double p, double *SA, double *CT, double *w,
    double *h_Ih, bool *solved) {
  // SA_bulk, h_bulk, p: [g/kg], [J/kg], [dbar]
  // SA, CT, w, h_Ih: [g/kg], [degC], [kg/kg], [J/kg]
  double freezing, func0, CT_SA, h_SA, step, dSA;
  int i;

  *solved = frazil_is_seawater(SA_bulk, h_bulk / FRAZIL_CP0, p);
  *SA = (*solved ? SA_bulk : 0.0);
  *CT = (*solved ? h_bulk / FRAZIL_CP0 : 0.0);
  *w = 0;
  *h_Ih = 0;
  if (!*solved || frazil_surely_warm(*SA, *CT, p)) return;
  frazil_at_freezing(FRAZIL_OF_CT, *SA, p, &freezing, NULL, NULL);
  func0 = h_bulk - FRAZIL_CP0 * freezing;
  if (func0 >= 0) return;
  *w = func0 * (-2.997734e-6 + *SA * (8.410978e-10 + *SA * 7.059133e-12) + p * (-8.192288e-12 - *SA * 2.237014e-15 -
      p * 5.54185e-16) + func0 * (1.243203e-13 - *SA * 7.27572e-15 - p * 1.604544e-18 + func0 * 6.018738e-19));
  for (i = 1; i <= 8; i++) {
    *w = fmax(0.0, fmin(fmin(*w, FRAZIL_W_MAX), 1 - SA_bulk / FRAZIL_SA_MAX));
    *SA = SA_bulk / (1 - *w);
    frazil_at_freezing(FRAZIL_OF_CT, *SA, p, CT, &CT_SA, NULL);
    frazil_at_freezing(FRAZIL_OF_H_IH, *SA, p, h_Ih, &h_SA, NULL);
    step = ((1 - *w) * FRAZIL_CP0 * *CT + *w * *h_Ih - h_bulk) / (FRAZIL_CP0 * *CT - *h_Ih - *SA * (FRAZIL_CP0 * CT_SA +
        *w / (1 - *w) * h_SA));
    *w = fmax(0.0, *w + step);
    if (fabs(step) < 1e-7 * (1 - *w)) break;  // so small a step can follow the slopes
  }
  dSA = SA_bulk / fmax(1 - *w, 0.01) - *SA;
  *SA = *SA + dSA;
  *CT = *CT + CT_SA * dSA;
  *h_Ih = *h_Ih + h_SA * dSA;
  *solved = *w <= FRAZIL_W_MAX && *SA <= FRAZIL_SA_MAX && p <= FRAZIL_P_MAX;
}

// the inverse of the next function [degC]
FRAZIL_FUNCTION double frazil_temperature(bool potential, double SA, double CT) {
  double T;
  // SA, CT: [g/kg], [degC]
  double miss, last_miss, step;
  int i;
  T = CT;
  if (!potential) return T;
  miss = CT - frazil_conservative(true, SA, T);
  step = miss;
  for (i = 1; i <= 20; i++) {  // by secants
    T = T + step;
    if (fabs(step) < 1e-12) break;
    last_miss = miss;
    miss = CT - frazil_conservative(true, SA, T);
    step = step * miss / (last_miss - miss);
  }
  return T;
}

// by the Gibbs function of seawater [degC]
FRAZIL_FUNCTION double frazil_conservative(bool potential, double SA, double T) {
  double CT;
  // potential: T is potential temperature, or else CT already
  // SA, T: [g/kg], [degC]
  double x, y;
  CT = T;
  if (!potential) return CT;
  x = sqrt(0.02 * fmax(0.0, fmin(SA, 300.0)));  // far beyond TEOS-10, the polynomial would have no inverse
  y = 0.025 * T;
  CT = 0.015284479562504 + y * (42.28007118308151 + y * (-0.685212684861858 + y * (0.644865129065941 +
      y * (-0.384948715740224 + y * (0.13671144828822 + y * (-0.012753657643896 - y * 0.004585547163861)))))) +
      x * (x * (0.083698795544268 + y * (-3.745934063669939 + y * (1.164031872488464 + y * (-0.637909698252979 +
      y * (0.145014449659452 + y * (-0.000198557423945 - y * 0.003319517658674))))) + x * (0.325807530266418 +
      y * (0.204472405288114 + y * (0.086350863382237 + y * (-0.001345891357317 - y * 0.00091316988571))) +
      x * (-0.654497704278504 + y * (0.363063273928503 + y * (-0.365568977995638 + y * (0.143251899654234 +
      y * (-0.01312033936266 - y * 0.003872853315966)))) + x * (0.106811400072411 + x * (0.05962498054831 -
      x * 0.026145505616018))))));
  return CT;
}

// above a plane that lies over the freezing point, whether T is CT or not
FRAZIL_FUNCTION bool frazil_surely_warm(double SA, double T, double p) {
  // SA, T, p: [g/kg], [degC], [dbar]
  return T > 0.1431 - 0.05836 * fmin(SA, FRAZIL_SA_MAX) - 7.665e-4 * p;
}

FRAZIL_FUNCTION bool frazil_is_seawater(double SA, double T, double p) {  // false for what can only be a mistake
  // SA, T, p: [g/kg], [degC], [dbar]
  return SA >= -5 && SA <= 500 && fabs(T) <= 100 && p >= FRAZIL_P_MIN && p <= 12000;
}

FRAZIL_FUNCTION bool frazil_are_valid(const frazil_options *how) {
  bool are_valid;
  are_valid = frazil_between(how->to_salinity, 1 / FRAZIL_LARGE, FRAZIL_LARGE) && frazil_between(how->to_degC,
      1 / FRAZIL_LARGE, FRAZIL_LARGE) && frazil_between(fabs(how->to_dbar), 1 / FRAZIL_LARGE, FRAZIL_LARGE) &&
      frazil_between(how->to_mass, 1 / FRAZIL_LARGE, FRAZIL_LARGE) && (frazil_between(how->heat_capacity, 0.0, 0.0) ||
      frazil_between(how->heat_capacity, 3e3, 5e3)) && (frazil_between(how->heat_of_fusion, 0.0, 0.0) ||
      frazil_between(how->heat_of_fusion, 1e5, 1e6)) && frazil_between(how->ice_salinity, 0.0, 50.0) &&
      frazil_between(how->max_fraction, 0.0, 1.0);
  if (are_valid && how->mode != FRAZIL_BRINE) are_valid = how->heat_of_fusion <= 0 && how->ice_salinity <= 0 &&
      how->max_fraction >= 1 && (how->mode == FRAZIL_HEAT_ONLY || how->mode == FRAZIL_SURFACE);
  return are_valid;
}

// x times factor; but NaN becomes a number that no check lets pass
FRAZIL_FUNCTION double frazil_scaled(double x, double factor) {
  double scaled;
  scaled = FRAZIL_LARGE;
  if (frazil_between(fabs(x), 0.0, FRAZIL_LARGE)) scaled = x * factor;
  return scaled;
}

// for low >= 0; by bits, so that NaN neither traps nor fools fast math
FRAZIL_FUNCTION bool frazil_between(double x, double low, double high) {
  return frazil_bits(x) >= frazil_bits(low) && frazil_bits(x) <= frazil_bits(high);
}

// A surface at the freezing point, and its slopes, at the nearest state in the range: saltier or deeper water freezes
// colder still. It is fitted to TEOS-10 as v(0) + s**1.5 v(1), with s = SA / 50 and z = p / 4000 in two polynomials.
FRAZIL_FUNCTION void frazil_at_freezing(int of, double SA, double p, double *f, double *f_SA, double *f_p) {
  // SA, p: [g/kg], [dbar]
  // f: [degC] or [J/kg]
  // f_SA, f_p: per g/kg, and per dbar
  static const double c[2][10][9][2] = {{{{0.01794734606513, 1.78714141094466}, {-3.04771202839243, 2.4035939243234},
      {-3.0916952331565, -0.045845524537}, {-0.934754254334, -0.0364198358}, {0.13129099713, 0.000184202},
      {0.0065019737, 0.00079196}, {-0.001500131, 0.000482}, {-0.0006156, 2.7e-05}, {-0.000185}}, {{-2.95582503016634,
      0.03294974791093}, {-0.20476297494838, -0.0562727448789}, {0.0883218619952, 0.10745201426}, {-0.053403269282,
      0.0448274724}, {-0.08180797667, 0.021334819}, {-0.0257224727, 0.01259239}, {-0.01834838, 0.0019572}, {-0.0061061,
      3e-05}, {-0.00037}}, {{-0.3385551094053, 0.0342598842059}, {0.0211428927047, 0.028923289234}, {-0.0244297120365,
      0.01240641756}, {-0.01473142934, 0.0074062132}, {-0.0106931362, 0.00181795}, {-0.003495514, 0.0007149},
      {-0.00106907, 0.000133}, {-0.0003934, 0.0}, {-2e-05}}, {{0.0165840174517, 0.0084243141316}, {-0.0147851508969,
      0.00166085339}, {0.001362638427, 0.0040399944}, {-0.00291216216, 0.000897107}, {-0.0027672579, -0.00024976},
      {0.00012475, -5.92e-05}, {0.0001552, 0.0}, {1.1e-05}}, {{-0.001262883801, 0.001777880401}, {-0.000931144655,
      3.619508e-05}, {-0.00012918928, -0.000101725}, {0.0001568649, -4.051e-05}, {2.6461e-05, -3.88e-05}, {6.601e-05,
      0.0}, {8.6e-06}}, {{0.000271665174, 8.222189e-05}, {-0.000229765645, -2.45603e-05}, {1.057073e-05, 1.5457e-05},
      {-3.6083e-06, 8.65e-06}, {-1.378e-05, 2.5e-06}, {-7e-06}}, {{-1.028835e-05, 3.94449e-06}, {-1.573375e-05,
      -3.9353e-06}, {-3.1726e-06, -2.36e-06}, {6.684e-06, 1e-06}, {-1.4e-06}}, {{2.55e-06, -2.58e-07}, {-3.8841e-06,
      -3.78e-07}, {2.44e-07, 0.0}, {2.5e-07}}, {{-2.007e-07, 7.61e-08}, {1.069e-07, -1.2e-07}, {-2.6e-08, 0.0},
      {9e-08}}, {{6e-09, 0.0}, {-1.1e-08}}}, {{{-333354.87307787, 2898.744722177}, {-6211.1450609623, 4805.698246099},
      {-5345.048115596, 306.4531057}, {-2344.1434617, -119.004647}, {141.0463999, -26.80796}, {74.161158, 0.3749},
      {4.2469, -0.007}, {-0.15}}, {{-8135.9844406044, -155.2318869}, {102.8401659835, -165.15248073}, {199.908923109,
      -15.4670701}, {41.31607485, -9.989151}, {12.195117, -4.36151}, {7.40997, -0.403}, {1.7048, 0.0}, {0.048}},
      {{-410.960624241, 7.001980705}, {-7.250083783, 5.07275371}, {-2.50537774, 1.872927}, {-4.4631982, 0.56955},
      {-0.85196, 0.2235}, {-0.44753, 0.008}, {-0.07}}, {{19.721580036, -5.95857313}, {0.515398743, -1.1636673},
      {5.86151164, -0.772453}, {0.687603, -0.46624}, {0.65599, -0.066}, {0.2116, 0.0}, {0.008}}, {{-1.79626686,
      -0.08695017}, {-0.05535832, -0.00742}, {-0.046653, -0.01137}, {-0.026668, -0.009}, {0.01515}}, {{0.1459189,
      -0.0690571}, {0.0177913, -0.02399}, {0.028568, -0.00527}, {0.00969, -0.002}, {0.004}}, {{-0.0076641, -0.002807},
      {-0.0007498, 6e-05}, {-0.000944, -0.0002}, {0.00024}}, {{0.000857, -0.000411}, {0.000225, -0.00023}, {0.0002}},
      {{-3e-05, -2e-05}, {-8e-06}}}};
  double s, z, v[2], v_s[2];
  int i, k;

  s = 0.02 * fmax(0.0, fmin(SA, FRAZIL_SA_MAX));
  z = fmin(p, FRAZIL_P_MAX) * (1 / FRAZIL_P_MAX);
  for (int j = 0; j < 2; j++) v[j] = 0;
  for (int j = 0; j < 2; j++) v_s[j] = 0;
  for (i = 8; i >= 0; i--) {  // c[of][k][i][j] goes with s**i z**k
    for (int j = 0; j < 2; j++) v_s[j] = v_s[j] * s + v[j];
    for (int j = 0; j < 2; j++) v[j] = v[j] * s + (c[of][0][i][j] + z * (c[of][1][i][j] + z * (c[of][2][i][j] +
        z * c[of][3][i][j])) + z * z * z * z * (c[of][4][i][j] + z * (c[of][5][i][j] + z * c[of][6][i][j]) +
        z * z * z * (c[of][7][i][j] + z * (c[of][8][i][j] + z * c[of][9][i][j]))));
  }
  *f = v[0] + s * sqrt(s) * v[1];
  if (f_SA) *f_SA = (SA >= 0 ? 0.02 * (v_s[0] + sqrt(s) * (1.5 * v[1] + s * v_s[1])) : 0.0);
  if (!f_p) return;
  *f_p = 0;
  for (k = 9; k >= 1; k--) {
    for (int j = 0; j < 2; j++) v[j] = 0;
    for (i = 8; i >= 0; i--) {
      for (int j = 0; j < 2; j++) v[j] = v[j] * s + c[of][k][i][j];
    }
    *f_p = *f_p * z + k * (v[0] + s * sqrt(s) * v[1]) / FRAZIL_P_MAX;
  }
}
#endif
