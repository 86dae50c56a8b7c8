! Tests of one cell. Those named if_ pass a real flag on, or give 0: unlike long chains of .and., such selections
! stay free of branches, and so vectorise.
module frazil_checks
  use frazil_constants, only: CELL_MASS_MAX, H_MAX, H_MIN, P_MAX, P_MIN, P_WARM_MAX, SA_BULK_MAX, SA_MAX
  use frazil_first_guess, only: warm_bound
  use frazil_job, only: dp, i8
  implicit none (type, external)
  private
  public :: if_within, if_seawater, deficit, doubt, outside, bits, only

contains

  ! NaN is within nothing.
  elemental real(dp) function if_within(flag, x, low, high)
    real(dp), value :: flag, x, low, high

    if_within = merge(flag, 0.0_dp, x >= low .and. x <= high)
  end function if_within

  elemental real(dp) function if_seawater(flag, SA, h, p, SA_min)
    real(dp), value :: flag, SA, h, p, SA_min

    if_seawater = if_within(if_within(if_within(flag, SA, SA_min, SA_BULK_MAX), h, H_MIN, H_MAX), p, P_MIN, P_WARM_MAX)
  end function if_seawater

  ! J/kg below the freezing point, or more: a cell can hold ice only if this is positive.
  elemental real(dp) function deficit(SA, h, p)
    real(dp), value :: SA, h, p

    deficit = warm_bound(min(max(SA, 0.0_dp), SA_MAX), min(p, P_MAX)) - h
  end function deficit

  elemental integer(i8) function bits(x)
    real(dp), value :: x

    bits = transfer(x, bits)
  end function bits

  ! x if all bits of `keep` are set, and 0 if none is. It is no arithmetic, so x may be anything.
  elemental real(dp) function only(keep, x)
    integer(i8), value :: keep
    real(dp), value :: x

    only = transfer(iand(keep, bits(x)), only)
  end function only

  ! Negative unless x is from 0 to `high`. The bits of positive reals are in the order of their values, and those
  ! of NaN come last; so sign bits answer many such questions at once, with no comparison.
  elemental integer(i8) function outside(x, high)
    real(dp), value :: x, high

    outside = ior(bits(x), bits(high) - bits(abs(x)))
  end function outside

  ! Negative unless the cell is plainly valid and warm. Most cells need no closer look than this.
  elemental integer(i8) function doubt(SA, h, p, cell_mass)
    real(dp), value :: SA, h, p, cell_mass

    doubt = ior(ior(outside(SA, SA_MAX), outside(cell_mass, CELL_MASS_MAX)), &
                ior(ior(outside(abs(h), H_MAX), bits(h - warm_bound(SA, p))), ior(outside(abs(p), P_MAX), bits(p - P_MIN))))
  end function doubt
end module frazil_checks
