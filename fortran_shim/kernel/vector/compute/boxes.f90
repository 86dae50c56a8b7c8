! Which box of the tables a cell needs. The ocean box covers usual seawater with few terms, the wide one all of
! TEOS-10's range, and the published one is the `poly` method. Each is marked by a bit; a cell that needs none, by 0.
module frazil_boxes
  use frazil_checks, only: deficit, negative, not_seawater
  use frazil_constants, only: OCEAN_P_MAX, OCEAN_SA_MAX, OCEAN_SA_MIN, OCEAN_W_MAX
  use frazil_job, only: dp, i8, method_exact, method_poly
  use frazil_tables, only: ocean_box, published_box, wide_box
  implicit none (type, external)
  private
  public :: not_ocean, mark_of, equilibrium_mark, in_situ_mark

  real(dp), parameter :: ocean_deficit = OCEAN_W_MAX * 3.0e5_dp  ! J/kg: the latent heat is never less than 3e5
  real(dp), parameter :: compression = 10.0_dp                   ! J/kg of in-situ enthalpy a dbar, at most

contains

  elemental integer(i8) function not_ocean(SA, p)
    real(dp), value :: SA, p

    not_ocean = ior(ior(negative(SA - OCEAN_SA_MIN), negative(OCEAN_SA_MAX - SA)), negative(OCEAN_P_MAX - p))
  end function not_ocean

  elemental integer(i8) function mark_of(none, is_far, method)
    integer(i8), value :: none, is_far, method

    mark_of = iand(not(none), merge(2_i8**published_box, ior(iand(is_far, 2_i8**wide_box), &
                                                             iand(not(is_far), 2_i8**ocean_box)), method == method_poly))
  end function mark_of

  ! A cell that is surely warm needs none.
  elemental integer(i8) function equilibrium_mark(none, SA_bulk, h_pot_bulk, p, method)
    integer(i8), value :: none, method
    real(dp), value :: SA_bulk, h_pot_bulk, p
    real(dp) :: cold

    cold = deficit(SA_bulk, h_pot_bulk, p)
    equilibrium_mark = mark_of(ior(none, negative(cold)), ior(not_ocean(SA_bulk, p), negative(ocean_deficit - cold)), method)
  end function equilibrium_mark

  elemental integer(i8) function in_situ_mark(SA_bulk, h_bulk, p)
    real(dp), value :: SA_bulk, h_bulk, p

    in_situ_mark = mark_of(not_seawater(SA_bulk, h_bulk, p, 0.0_dp), ior(not_ocean(SA_bulk, p), &
                           negative(ocean_deficit - deficit(SA_bulk, h_bulk - compression * p, p))), int(method_exact, i8))
  end function in_situ_mark
end module frazil_boxes
