! NEMO's names. Thickness and depth are macros, and a dry cell has a thickness.
#define DO_2D(a, b, c, d) do jj = 1, 1; do ji = 1, 1
#define END_2D end do; end do
#define gdept(i, j, k, t) depth(k)
#define e3t(i, j, k, t) max(dz(k), 10.0)
program nemo
  implicit none (type, external)
  integer, parameter :: wp = kind(1.0), jpk = 5, jp_tem = 1, jp_sal = 2, Kaa = 3
  logical, parameter :: ln_EOS80 = .true.
  real :: ts(1, 1, jpk, 2, 3) = 0, tmask(1, 1, jpk), rho0, rcp, grav
  integer :: ji, jj, jk
#include "water.inc"
  rho0 = density; rcp = capacity; grav = gravity
  tmask(1, 1, :) = merge(1, 0, dz > 0)
  ts(1, 1, :, jp_sal, Kaa) = S0
  ts(1, 1, :, jp_tem, Kaa) = T0
#include "recipe.inc"
  print *, ts(1, 1, :, jp_tem, Kaa)
contains
  subroutine ctl_stop(action, message)
    character(len=*), intent(in) :: action, message
    error stop action//message
  end subroutine ctl_stop
end program nemo
