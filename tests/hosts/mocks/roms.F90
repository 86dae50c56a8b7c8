! ROMS's names. Levels count from the bottom, and the second column is land, full of zeros.
program roms
  implicit none (type, external)
  integer, parameter :: r8 = kind(1.0), ng = 1, N(1) = 5, Istr = 1, Iend = 2, Jstr = 1, Jend = 1
  integer, parameter :: nnew = 2, itemp = 1, isalt = 2
  real, parameter :: rmask(2, 1) = reshape([1, 0], [2, 1])
  real :: t(2, 1, 5, 2, 2) = 0, z_r(2, 1, 5), Hz(2, 1, 5), deficit(2, 1) = 0, rho0, Cp, g
  integer :: i, j
#include "water.inc"
  rho0 = density; Cp = capacity; g = gravity
  z_r(1, 1, nz:1:-1) = -depth
  Hz(1, 1, nz:1:-1) = dz
  z_r(2, 1, :) = [-0.9, -0.7, -0.5, -0.3, -0.1]
  Hz(2, 1, :) = 0.2
  t(1, 1, nz:1:-1, nnew, isalt) = S0
  t(1, 1, nz:1:-1, nnew, itemp) = T0
#include "recipe.inc"
  print *, t(1, 1, nz:1:-1, nnew, itemp), sum(deficit)
end program roms
