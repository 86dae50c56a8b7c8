! Tests of one cell, free of branches and of logicals, which gfortran 12 vectorises badly.
! A condition is an integer: true if negative, and as a selector, all ones or all zeros.
module frazil_checks
  use frazil_bits, only: bits, real_of
  use frazil_constants, only: CELL_MASS_MAX, H_MAX, H_MIN, P_MAX, P_MIN, P_WARM_MAX, SA_BULK_MAX, SA_MAX, VANISHED_MASS, &
                              W_IN_MAX, W_IN_MIN
  use frazil_first_guess, only: warm_bound
  use frazil_job, only: dp, i8
  implicit none (type, external)
  private
  public :: bits, negative, only, either, spoil, outside, beyond, not_seawater, deficit, within, plainly_warm, &
            nonzero, thick, not_fraction

contains

  ! J/kg below the freezing point, or more: a cell can hold ice only if this is positive.
  elemental real(dp) function deficit(SA, h, p)
    real(dp), value :: SA, h, p

    deficit = warm_bound(min(max(SA, 0.0_dp), SA_MAX), min(p, P_MAX)) - h
  end function deficit

  ! x if all bits of `keep` are set, and 0 if none is. It is no arithmetic, so x may be anything.
  elemental real(dp) function only(keep, x)
    integer(i8), value :: keep
    real(dp), value :: x

    only = real_of(iand(keep, bits(x)))
  end function only

  elemental real(dp) function either(first, x, y)
    integer(i8), value :: first
    real(dp), value :: x, y

    either = real_of(ior(iand(first, bits(x)), iand(not(first), bits(y))))
  end function either

  ! NaN where selected. It is put in by its bits, since a host's -ffast-math may assume that arithmetic meets none.
  elemental real(dp) function spoil(selected, x)
    integer(i8), value :: selected
    real(dp), value :: x

    spoil = real_of(ior(iand(selected, shiftl(4095_i8, 51)), iand(not(selected), bits(x))))
  end function spoil

  ! A selector, from the sign bit.
  elemental integer(i8) function negative(x)
    real(dp), value :: x

    negative = shifta(bits(x), 63)
  end function negative

  ! A selector: x is NaN, or not from `low`, which is 0 or less, to `high`, which is 0 or more.
  elemental integer(i8) function beyond(x, low, high)
    real(dp), value :: x, low, high

    beyond = shifta(ibclr(bits(either(negative(x), low, high)), 63) - ibclr(bits(x), 63), 63)
  end function beyond

  elemental integer(i8) function not_seawater(SA, h, p, SA_min)
    real(dp), value :: SA, h, p, SA_min

    not_seawater = ior(ior(beyond(SA, SA_min, SA_BULK_MAX), beyond(h, H_MIN, H_MAX)), beyond(p, P_MIN, P_WARM_MAX))
  end function not_seawater

  ! A selector; NaN counts.
  elemental integer(i8) function nonzero(x)
    real(dp), value :: x

    nonzero = shifta(-ibclr(bits(x), 63), 63)
  end function nonzero

  ! A selector: the layer has not vanished.
  elemental integer(i8) function thick(cell_mass)
    real(dp), value :: cell_mass

    thick = shifta(iand(not(bits(cell_mass)), bits(VANISHED_MASS) - ibclr(bits(cell_mass), 63)), 63)
  end function thick

  ! A selector, for ice that leaves some water.
  elemental integer(i8) function not_fraction(w)
    real(dp), value :: w

    not_fraction = beyond(w, W_IN_MIN, nearest(W_IN_MAX, -1.0_dp))
  end function not_fraction

  ! Negative unless x is from 0 to `high`. The bits of positive reals are in the order of their values, and those
  ! of NaN come last; so sign bits answer many such questions at once, with no comparison.
  elemental integer(i8) function outside(x, high)
    real(dp), value :: x, high

    outside = ior(bits(x), bits(high) - ibclr(bits(x), 63))
  end function outside

  ! The selector `keep`, if x is from 0 to `high`: one comparison of its bits, as an unsigned integer.
  elemental integer(i8) function within(keep, x, high)
    integer(i8), value :: keep
    real(dp), value :: x, high

    within = merge(keep, 0_i8, ble(bits(x), bits(high)))
  end function within

  ! A selector: the cell is plainly valid and warm. Most cells need no closer look than this.
  elemental integer(i8) function plainly_warm(wet, SA, h, p, cell_mass)
    integer(i8), value :: wet
    real(dp), value :: SA, h, p, cell_mass

    plainly_warm = within(within(within(within(wet, SA, SA_MAX), cell_mass, CELL_MASS_MAX), p - P_MIN, P_MAX), &
                          h - warm_bound(SA, p), H_MAX / 2)
  end function plainly_warm
end module frazil_checks
