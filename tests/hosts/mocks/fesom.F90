! FESOM's names. The column is a halo node, and its area narrows with depth.
program fesom
  implicit none (type, external)
  type :: tracer_t
    real :: values(5, 2)
  end type tracer_t
  type :: tracers_t
    type(tracer_t) :: data(2)
  end type tracers_t
  integer, parameter :: WP = kind(1.0), myDim_nod2D = 1, eDim_nod2D = 1, ulevels_nod2D(2) = 1, nlevels_nod2D(2) = 5
  type(tracers_t) :: tracers
  real :: Z_3d_n(5, 2), hnode(5, 2), areasvol(5, 2), density_0, vcpw, g
  integer :: node
#include "water.inc"
  density_0 = density; vcpw = density*capacity; g = gravity
  Z_3d_n = spread(-depth, 2, 2)
  hnode = spread(dz, 2, 2)
  areasvol = spread(1e8*area, 2, 2)
  tracers%data(1)%values = spread(T0, 2, 2)
  tracers%data(2)%values = spread(S0, 2, 2)
#include "recipe.inc"
  print *, tracers%data(1)%values(:, 2)
end program fesom
