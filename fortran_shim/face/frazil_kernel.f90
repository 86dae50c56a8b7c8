! The frazil step and the freezing functions of TEOS-10, with no Python and no MPI. Safe to call from threads.
!
! Arrays have rank 1 to 3 and any strides, and are real64 or real32; they are never copied. A mask is logical,
! integer or real, and nonzero where wet. p, mask and cell_mass may also be scalars, profiles or maps.
! Units are g/kg, degC, J/kg and dbar. `status` is 0 for success; otherwise `message` says what is wrong.
module frazil_kernel
  use frazil_constants, only: frazil_cp0 => cp0
  use frazil_job, only: at_ct, at_ct_out, at_h, at_heat, at_ice_enthalpy, at_ice_mass, at_latent_heat, &
                        at_mass, at_melt_potential, at_p, at_sa, at_sa_out, at_salt, at_w_out, at_water_out, dp, &
                        op_ct, op_ct_slopes, op_export, op_h_ice, op_h_ice_slopes, op_sa_from_ct, op_sa_from_t, &
                        op_step, op_t, op_t_slopes
  use frazil_outcome, only: finish, read_setting
  use frazil_requests, only: add_field, add_input, add_map, add_mask, begin, choose, refuse, request_t
  use frazil_views, only: frazil_error, frazil_invalid_cells, frazil_success, needed, view, view_t
  implicit none (type, external)
  private
  public :: frazil_cp0, frazil_success, frazil_error, frazil_invalid_cells
  public :: frazil_equilibrate, frazil_export
  public :: frazil_t_freezing, frazil_t_freezing_first_derivatives
  public :: frazil_CT_freezing, frazil_CT_freezing_first_derivatives
  public :: frazil_pot_enthalpy_ice_freezing, frazil_pot_enthalpy_ice_freezing_first_derivatives
  public :: frazil_SA_freezing_from_t, frazil_SA_freezing_from_CT

contains

  ! Brings every wet cell to equilibrium. The outputs of dry and invalid cells are left alone.
  subroutine frazil_equilibrate(SA_bulk, h_pot_bulk, p, SA, CT, w_Ih, status, mask, method, message, vertical_axis)
    type(*), intent(in), target :: SA_bulk(..), h_pot_bulk(..), p(..)
    type(*), intent(inout), target :: SA(..), CT(..), w_Ih(..)
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: mask(..)
    character(*), intent(in), optional :: method    ! "exact", the default, or "poly"
    character(*), intent(out), optional :: message
    integer, intent(in), optional :: vertical_axis  ! of a profile, if that is not the last
    type(request_t), target :: request

    call begin(request, op_step, "SA_bulk", needed(SA_bulk), method, vertical_axis)
    if (rank(SA_bulk) == 0) then
      call refuse(request, "SA_bulk is a scalar. Pass arrays, or pass a tile's first element to frazil_equilibrate_tile.")
    end if
    call add_field(request, at_sa, "SA_bulk", needed(SA_bulk))
    call add_field(request, at_h, "h_pot_bulk", needed(h_pot_bulk))
    call add_input(request, at_p, "p", needed(p))
    call add_field(request, at_sa_out, "SA", needed(SA))
    call add_field(request, at_ct_out, "CT", needed(CT))
    call add_field(request, at_w_out, "w_Ih", needed(w_Ih))
    call add_mask(request, view(mask))
    call finish(request, status, message)
  end subroutine frazil_equilibrate

  ! For a host that carries no ice: sweeps each column from the bottom, and exports the ice that leaves its top.
  ! The results by column are this call's, and 0 on land.
  subroutine frazil_export(SA, CT, p, cell_mass, vertical_axis, status, mask, method, message, top, mode, &
                           ice_mass, ice_enthalpy, salt, heat, latent_heat, melt_potential, melt_depth, &
                           dt, dSA_dt, dCT_dt, water)
    type(*), intent(inout), target :: SA(..), CT(..)     ! changed, unless there are tendencies
    type(*), intent(in), target :: p(..), cell_mass(..)  ! dbar; kg/m2
    integer, intent(in) :: vertical_axis
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: mask(..)
    character(*), intent(in), optional :: method
    character(*), intent(out), optional :: message
    character(*), intent(in), optional :: top   ! "first", the default, or "last": the shallowest index
    character(*), intent(in), optional :: mode  ! "brine", the default, or "heat_only"
    type(*), intent(inout), target, optional :: ice_mass(..), ice_enthalpy(..)       ! kg/m2 and J/m2 that left
    type(*), intent(inout), target, optional :: salt(..), heat(..)                   ! kg/m2 and J/m2 gained
    type(*), intent(inout), target, optional :: latent_heat(..), melt_potential(..)  ! J/m2
    type(*), intent(in), target, optional :: melt_depth(..)                          ! m; 10 by default
    type(*), intent(in), target, optional :: dt(..)                                  ! s
    type(*), intent(inout), target, optional :: dSA_dt(..), dCT_dt(..)               ! per s; both or neither, with dt
    type(*), intent(inout), target, optional :: water(..)  ! kg/m2 that each cell gains; per s with tendencies
    type(request_t), target :: request
    real(dp) :: depth, seconds
    logical :: top_is_last, heat_only

    call begin(request, op_export, "SA", needed(SA), method, vertical_axis)
    call choose(request, "top", top, "first", "last", top_is_last)
    call choose(request, "mode", mode, "brine", "heat_only", heat_only)
    depth = merge(10, 0, present(melt_potential))
    seconds = 0
    call read_setting(request, view(melt_depth), 0.0_dp, "melt_depth must be 0 or more, in m.", depth)
    call read_setting(request, view(dt), tiny(seconds), "dt must be a positive number of seconds.", seconds)
    if ((present(dSA_dt) .neqv. present(dCT_dt)) .or. (present(dSA_dt) .and. .not. present(dt))) then
      call refuse(request, "for tendencies, give all of dt, dSA_dt and dCT_dt.")
    end if
    request%job%vertical_axis = vertical_axis
    request%job%top_is_last = merge(1, 0, top_is_last)
    request%job%heat_only = merge(1, 0, heat_only)
    request%job%melt_depth = depth
    if (present(dSA_dt)) request%job%tendency_dt = seconds

    call add_field(request, at_sa, "SA", needed(SA))
    call add_field(request, at_ct, "CT", needed(CT))
    call add_input(request, at_p, "p", needed(p))
    call add_input(request, at_mass, "cell_mass", needed(cell_mass))
    call add_mask(request, view(mask))
    call add_field(request, at_sa_out, "dSA_dt", view(dSA_dt))
    call add_field(request, at_ct_out, "dCT_dt", view(dCT_dt))
    call add_field(request, at_water_out, "water", view(water))
    call add_map(request, at_ice_mass, "ice_mass", view(ice_mass))
    call add_map(request, at_ice_enthalpy, "ice_enthalpy", view(ice_enthalpy))
    call add_map(request, at_salt, "salt", view(salt))
    call add_map(request, at_heat, "heat", view(heat))
    call add_map(request, at_latent_heat, "latent_heat", view(latent_heat))
    call add_map(request, at_melt_potential, "melt_potential", view(melt_potential))
    call finish(request, status, message)
  end subroutine frazil_export

  ! The freezing functions take scalars too, and give NaN where there is no answer.
  ! saturation_fraction is of dissolved air, and 0 by default. Slopes with pressure are per Pa.

  subroutine frazil_t_freezing(SA, p, t, status, saturation_fraction, message)
    type(*), intent(in), target :: SA(..), p(..)
    type(*), intent(inout), target :: t(..)
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)
    character(*), intent(out), optional :: message

    call evaluate(op_t, [character(9) :: "SA", "t"], needed(SA), needed(p), view(saturation_fraction), &
                  [needed(t)], status, message)
  end subroutine frazil_t_freezing

  subroutine frazil_t_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, saturation_fraction, message)
    type(*), intent(in), target :: SA(..), p(..)
    type(*), intent(inout), target :: d_dSA(..), d_dP(..)
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)
    character(*), intent(out), optional :: message

    call evaluate(op_t_slopes, [character(9) :: "SA", "d_dSA", "d_dP"], needed(SA), needed(p), view(saturation_fraction), &
                  [needed(d_dSA), needed(d_dP)], status, message)
  end subroutine frazil_t_freezing_first_derivatives

  subroutine frazil_CT_freezing(SA, p, CT, status, saturation_fraction, method, message)
    type(*), intent(in), target :: SA(..), p(..)
    type(*), intent(inout), target :: CT(..)
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)
    character(*), intent(in), optional :: method
    character(*), intent(out), optional :: message

    call evaluate(op_ct, [character(9) :: "SA", "CT"], needed(SA), needed(p), view(saturation_fraction), &
                  [needed(CT)], status, message, method)
  end subroutine frazil_CT_freezing

  subroutine frazil_CT_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, saturation_fraction, method, message)
    type(*), intent(in), target :: SA(..), p(..)
    type(*), intent(inout), target :: d_dSA(..), d_dP(..)
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)
    character(*), intent(in), optional :: method
    character(*), intent(out), optional :: message

    call evaluate(op_ct_slopes, [character(9) :: "SA", "d_dSA", "d_dP"], needed(SA), needed(p), view(saturation_fraction), &
                  [needed(d_dSA), needed(d_dP)], status, message, method)
  end subroutine frazil_CT_freezing_first_derivatives

  subroutine frazil_pot_enthalpy_ice_freezing(SA, p, h_pot_ice, status, method, message)
    type(*), intent(in), target :: SA(..), p(..)
    type(*), intent(inout), target :: h_pot_ice(..)
    integer, intent(out) :: status
    character(*), intent(in), optional :: method
    character(*), intent(out), optional :: message

    call evaluate(op_h_ice, [character(9) :: "SA", "h_pot_ice"], needed(SA), needed(p), view_t(), &
                  [needed(h_pot_ice)], status, message, method)
  end subroutine frazil_pot_enthalpy_ice_freezing

  subroutine frazil_pot_enthalpy_ice_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, method, message)
    type(*), intent(in), target :: SA(..), p(..)
    type(*), intent(inout), target :: d_dSA(..), d_dP(..)
    integer, intent(out) :: status
    character(*), intent(in), optional :: method
    character(*), intent(out), optional :: message

    call evaluate(op_h_ice_slopes, [character(9) :: "SA", "d_dSA", "d_dP"], needed(SA), needed(p), view_t(), &
                  [needed(d_dSA), needed(d_dP)], status, message, method)
  end subroutine frazil_pot_enthalpy_ice_freezing_first_derivatives

  subroutine frazil_SA_freezing_from_t(t, p, SA, status, saturation_fraction, message)
    type(*), intent(in), target :: t(..), p(..)
    type(*), intent(inout), target :: SA(..)
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)
    character(*), intent(out), optional :: message

    call evaluate(op_sa_from_t, [character(9) :: "t", "SA"], needed(t), needed(p), view(saturation_fraction), &
                  [needed(SA)], status, message)
  end subroutine frazil_SA_freezing_from_t

  subroutine frazil_SA_freezing_from_CT(CT, p, SA, status, saturation_fraction, method, message)
    type(*), intent(in), target :: CT(..), p(..)
    type(*), intent(inout), target :: SA(..)
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)
    character(*), intent(in), optional :: method
    character(*), intent(out), optional :: message

    call evaluate(op_sa_from_ct, [character(9) :: "CT", "SA"], needed(CT), needed(p), view(saturation_fraction), &
                  [needed(SA)], status, message, method)
  end subroutine frazil_SA_freezing_from_CT

  ! `names` are those of x and of the results.
  subroutine evaluate(operation, names, x, p, air, results, status, message, method)
    integer, intent(in) :: operation
    character(*), intent(in) :: names(:)
    type(view_t), intent(in) :: x, p, air, results(:)
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    character(*), intent(in), optional :: method
    type(request_t) :: request
    integer :: k

    call begin(request, operation, trim(names(2)), results(1), method)
    call add_input(request, 1, trim(names(1)), x)
    call add_input(request, 2, "p", p)
    call add_input(request, 3, "saturation_fraction", air)
    do k = 1, size(results)
      call add_field(request, 3 + k, trim(names(1 + k)), results(k))
    end do
    call finish(request, status, message)
  end subroutine evaluate
end module frazil_kernel
