! The routines of frazil_kernel.
! Made by `python -m fortran_shim.generator`: do not edit.
module frazil_compile_again_6f9253c
  use frazil_calls
  use frazil_config
  use frazil_descriptors
  implicit none (type, external)
  private
  public :: frazil_equilibrate, frazil_export, frazil_rise, frazil_grow, frazil_grow_and_rise, frazil_bulk_properties, &
      frazil_bulk_density, frazil_t_freezing, frazil_t_freezing_first_derivatives, frazil_CT_freezing, &
      frazil_CT_freezing_first_derivatives, frazil_pot_enthalpy_ice_freezing, &
      frazil_pot_enthalpy_ice_freezing_first_derivatives, frazil_SA_freezing_from_t, frazil_SA_freezing_from_CT

contains

  ! Brings every wet cell to equilibrium. The outputs of dry and invalid cells are left alone.
  subroutine frazil_equilibrate(SA_bulk, h_pot_bulk, p, SA, CT, w_Ih, status, mask, method, message, vertical_axis, &
      host, halo, first_level, last_level, latitude)
    type(*), intent(in), target :: SA_bulk(..)  ! g/kg
    type(*), intent(in), target :: h_pot_bulk(..)  ! J/kg
    type(*), intent(in), target :: p(..)  ! dbar, or as the host declares
    type(*), intent(inout), target :: SA(..)  ! g/kg
    type(*), intent(inout), target :: CT(..)  ! degC
    type(*), intent(inout), target :: w_Ih(..)  ! the mass fraction of ice
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    integer, intent(in), optional :: vertical_axis  ! counted from 1
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(*), intent(in), target, optional :: halo(..)  ! a width for each axis, or a low and a high one for each
    type(*), intent(in), target, optional :: first_level(..)  ! the lowest index of a wet cell in each column
    type(*), intent(in), target, optional :: last_level(..)  ! the highest
    type(*), intent(in), target, optional :: latitude(..)  ! degrees north, for a depth or height with no density
    call call_equilibrate(needed(SA_bulk), needed(h_pot_bulk), needed(p), needed(SA), needed(CT), needed(w_Ih), status, &
        view(mask), method, message, vertical_axis, host, view(halo), view(first_level), view(last_level), view(latitude), &
        origin=1)
  end subroutine frazil_equilibrate

  ! For a host that carries no ice: sweeps each column from the bottom, and exports the ice that leaves its top. The
  ! results by column are this call's, and 0 on land.
  subroutine frazil_export(SA, CT, p, cell_mass, vertical_axis, status, mask, method, message, top, mode, ice_mass, &
      ice_enthalpy, salt, heat, latent_heat, melt_potential, melt_depth, dt, dSA_dt, dCT_dt, water, host, halo, first_level, &
      last_level, latitude, heat_of_fusion, ice_salinity, max_fraction, check, shelf_fraction)
    type(*), intent(inout), target :: SA(..)  ! g/kg
    type(*), intent(inout), target :: CT(..)  ! degC
    type(*), intent(in), target :: p(..)  ! dbar, or as the host declares
    type(*), intent(in), target :: cell_mass(..)  ! kg/m2, or as the host declares
    integer, intent(in) :: vertical_axis  ! counted from 1
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    character(*), intent(in), optional :: top  ! the shallowest index; "first" or "last"
    character(*), intent(in), optional :: mode  ! "brine" or "heat_only" or "surface"
    type(*), intent(inout), target, optional :: ice_mass(..)  ! kg/m2 that left the top of the column
    type(*), intent(inout), target, optional :: ice_enthalpy(..)  ! J/m2 that left with it
    type(*), intent(inout), target, optional :: salt(..)  ! kg/m2 that a column of fixed mass gained
    type(*), intent(inout), target, optional :: heat(..)  ! J/m2 likewise
    type(*), intent(inout), target, optional :: latent_heat(..)  ! J/m2 that making the ice from the top cell takes
    type(*), intent(inout), target, optional :: melt_potential(..)  ! J/m2 above the surface's freezing point, in the top layer
    class(*), intent(in), target, optional :: melt_depth  ! metres of that layer
    class(*), intent(in), target, optional :: dt  ! seconds
    type(*), intent(inout), target, optional :: dSA_dt(..)  ! g/kg per s. With tendencies, SA and CT are left alone
    type(*), intent(inout), target, optional :: dCT_dt(..)  ! K/s
    type(*), intent(inout), target, optional :: water(..)  ! kg/m2 that each cell gains; per s with tendencies
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(*), intent(in), target, optional :: halo(..)  ! a width for each axis, or a low and a high one for each
    type(*), intent(in), target, optional :: first_level(..)  ! the lowest index of a wet cell in each column
    type(*), intent(in), target, optional :: last_level(..)  ! the highest
    type(*), intent(in), target, optional :: latitude(..)  ! degrees north, for a depth or height with no density
    class(*), intent(in), target, optional :: heat_of_fusion  ! J/kg that the ice lacks; with 0, as TEOS-10 has it
    class(*), intent(in), target, optional :: ice_salinity  ! in the host's unit
    class(*), intent(in), target, optional :: max_fraction  ! of a cell's mass, frozen in one call
    character(*), intent(in), optional :: check  ! the cells that are checked; "all" or "cold"
    type(*), intent(in), target, optional :: shelf_fraction(..)  ! from 0 to 1: latent_heat and melt_potential count only the rest
    call call_export(needed(SA), needed(CT), needed(p), needed(cell_mass), vertical_axis, status, view(mask), method, &
        message, top, mode, view(ice_mass), view(ice_enthalpy), view(salt), view(heat), view(latent_heat), &
        view(melt_potential), number(melt_depth), number(dt), view(dSA_dt), view(dCT_dt), view(water), host, view(halo), &
        view(first_level), view(last_level), view(latitude), number(heat_of_fusion), number(ice_salinity), &
        number(max_fraction), check, view(shelf_fraction), origin=1)
  end subroutine frazil_export

  ! For phase one: the ice floats up for dt seconds. The results by column are this call's deposit. If a cell is
  ! invalid, nothing changes.
  subroutine frazil_rise(SA_bulk, h_pot_bulk, w_Ih, p, cell_mass, vertical_axis, dt, status, mask, method, message, top, &
      crystals, w_classes, friction_velocity, ice_mass, ice_enthalpy, salt, heat, host, halo, first_level, last_level, &
      latitude)
    type(*), intent(inout), target :: SA_bulk(..)  ! g/kg
    type(*), intent(inout), target :: h_pot_bulk(..)  ! J/kg
    type(*), intent(inout), target :: w_Ih(..)  ! the mass fraction of ice
    type(*), intent(in), target :: p(..)  ! dbar, or as the host declares
    type(*), intent(in), target :: cell_mass(..)  ! kg/m2, or as the host declares
    integer, intent(in) :: vertical_axis  ! counted from 1
    class(*), intent(in), target :: dt  ! seconds
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    character(*), intent(in), optional :: top  ! the shallowest index; "first" or "last"
    type(frazil_crystals), intent(in), optional :: crystals  ! the config's rise
    type(*), intent(inout), target, optional :: w_classes(..)  ! like w_Ih, with a last axis of size classes
    type(*), intent(in), target, optional :: friction_velocity(..)  ! m/s, for `shields`
    type(*), intent(inout), target, optional :: ice_mass(..)  ! kg/m2 that left the top of the column
    type(*), intent(inout), target, optional :: ice_enthalpy(..)  ! J/m2 that left with it
    type(*), intent(inout), target, optional :: salt(..)  ! kg/m2 that a column of fixed mass gained
    type(*), intent(inout), target, optional :: heat(..)  ! J/m2 likewise
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(*), intent(in), target, optional :: halo(..)  ! a width for each axis, or a low and a high one for each
    type(*), intent(in), target, optional :: first_level(..)  ! the lowest index of a wet cell in each column
    type(*), intent(in), target, optional :: last_level(..)  ! the highest
    type(*), intent(in), target, optional :: latitude(..)  ! degrees north, for a depth or height with no density
    call call_rise(needed(SA_bulk), needed(h_pot_bulk), needed(w_Ih), needed(p), needed(cell_mass), vertical_axis, &
        number(dt), status, view(mask), method, message, top, crystals, view(w_classes), view(friction_velocity), &
        view(ice_mass), view(ice_enthalpy), view(salt), view(heat), host, view(halo), view(first_level), view(last_level), &
        view(latitude), origin=1)
  end subroutine frazil_rise

  ! Phase two at a finite rate: the size classes grow or melt for dt seconds. w_Ih is their sum. Dry and invalid cells
  ! are left alone.
  subroutine frazil_grow(SA_bulk, h_pot_bulk, p, w_classes, memory, SA, CT, w_Ih, dt, status, mask, method, message, &
      crystals, growth, dissipation, vertical_axis, host, halo, first_level, last_level, latitude)
    type(*), intent(in), target :: SA_bulk(..)  ! g/kg
    type(*), intent(in), target :: h_pot_bulk(..)  ! J/kg
    type(*), intent(in), target :: p(..)  ! dbar, or as the host declares
    type(*), intent(inout), target :: w_classes(..)  ! like w_Ih, with a last axis of size classes
    type(*), intent(inout), target :: memory(..)  ! 0 at the start; then keep it from call to call, and in restarts
    type(*), intent(inout), target :: SA(..)  ! g/kg
    type(*), intent(inout), target :: CT(..)  ! degC
    type(*), intent(inout), target :: w_Ih(..)  ! the mass fraction of ice
    class(*), intent(in), target :: dt  ! seconds
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    type(frazil_crystals), intent(in), optional :: crystals  ! the config's rise
    type(frazil_growth), intent(in), optional :: growth  ! the config's growth
    type(*), intent(in), target, optional :: dissipation(..)  ! W/kg, in place of the block's
    integer, intent(in), optional :: vertical_axis  ! counted from 1
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(*), intent(in), target, optional :: halo(..)  ! a width for each axis, or a low and a high one for each
    type(*), intent(in), target, optional :: first_level(..)  ! the lowest index of a wet cell in each column
    type(*), intent(in), target, optional :: last_level(..)  ! the highest
    type(*), intent(in), target, optional :: latitude(..)  ! degrees north, for a depth or height with no density
    call call_grow(needed(SA_bulk), needed(h_pot_bulk), needed(p), needed(w_classes), needed(memory), needed(SA), &
        needed(CT), needed(w_Ih), number(dt), status, view(mask), method, message, crystals, growth, view(dissipation), &
        vertical_axis, host, view(halo), view(first_level), view(last_level), view(latitude), origin=1)
  end subroutine frazil_grow

  ! In place of rise and grow: both together, in as many substeps as each column needs. The results by column are this
  ! call's deposit. No ice rises in a column with an invalid cell.
  subroutine frazil_grow_and_rise(SA_bulk, h_pot_bulk, p, cell_mass, vertical_axis, w_classes, memory, SA, CT, w_Ih, dt, &
      status, mask, method, message, top, crystals, growth, dissipation, friction_velocity, ice_mass, ice_enthalpy, salt, &
      heat, host, halo, first_level, last_level, latitude)
    type(*), intent(inout), target :: SA_bulk(..)  ! g/kg
    type(*), intent(inout), target :: h_pot_bulk(..)  ! J/kg
    type(*), intent(in), target :: p(..)  ! dbar, or as the host declares
    type(*), intent(in), target :: cell_mass(..)  ! kg/m2, or as the host declares
    integer, intent(in) :: vertical_axis  ! counted from 1
    type(*), intent(inout), target :: w_classes(..)  ! like w_Ih, with a last axis of size classes
    type(*), intent(inout), target :: memory(..)  ! 0 at the start; then keep it from call to call, and in restarts
    type(*), intent(inout), target :: SA(..)  ! g/kg
    type(*), intent(inout), target :: CT(..)  ! degC
    type(*), intent(inout), target :: w_Ih(..)  ! the mass fraction of ice
    class(*), intent(in), target :: dt  ! seconds
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    character(*), intent(in), optional :: top  ! the shallowest index; "first" or "last"
    type(frazil_crystals), intent(in), optional :: crystals  ! the config's rise
    type(frazil_growth), intent(in), optional :: growth  ! the config's growth
    type(*), intent(in), target, optional :: dissipation(..)  ! W/kg, in place of the block's
    type(*), intent(in), target, optional :: friction_velocity(..)  ! m/s, for `shields`
    type(*), intent(inout), target, optional :: ice_mass(..)  ! kg/m2 that left the top of the column
    type(*), intent(inout), target, optional :: ice_enthalpy(..)  ! J/m2 that left with it
    type(*), intent(inout), target, optional :: salt(..)  ! kg/m2 that a column of fixed mass gained
    type(*), intent(inout), target, optional :: heat(..)  ! J/m2 likewise
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(*), intent(in), target, optional :: halo(..)  ! a width for each axis, or a low and a high one for each
    type(*), intent(in), target, optional :: first_level(..)  ! the lowest index of a wet cell in each column
    type(*), intent(in), target, optional :: last_level(..)  ! the highest
    type(*), intent(in), target, optional :: latitude(..)  ! degrees north, for a depth or height with no density
    call call_grow_and_rise(needed(SA_bulk), needed(h_pot_bulk), needed(p), needed(cell_mass), vertical_axis, &
        needed(w_classes), needed(memory), needed(SA), needed(CT), needed(w_Ih), number(dt), status, view(mask), method, &
        message, top, crystals, growth, view(dissipation), view(friction_velocity), view(ice_mass), view(ice_enthalpy), &
        view(salt), view(heat), host, view(halo), view(first_level), view(last_level), view(latitude), origin=1)
  end subroutine frazil_grow_and_rise

  ! The bulk fields of seawater with ice at its freezing point.
  subroutine frazil_bulk_properties(SA, CT, w_Ih, p, SA_bulk, h_pot_bulk, status, mask, method, message, vertical_axis, &
      host, halo, first_level, last_level, latitude)
    type(*), intent(in), target :: SA(..)  ! g/kg
    type(*), intent(in), target :: CT(..)  ! degC
    type(*), intent(in), target :: w_Ih(..)  ! the mass fraction of ice
    type(*), intent(in), target :: p(..)  ! dbar, or as the host declares
    type(*), intent(inout), target :: SA_bulk(..)  ! g/kg
    type(*), intent(inout), target :: h_pot_bulk(..)  ! J/kg
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    integer, intent(in), optional :: vertical_axis  ! counted from 1
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(*), intent(in), target, optional :: halo(..)  ! a width for each axis, or a low and a high one for each
    type(*), intent(in), target, optional :: first_level(..)  ! the lowest index of a wet cell in each column
    type(*), intent(in), target, optional :: last_level(..)  ! the highest
    type(*), intent(in), target, optional :: latitude(..)  ! degrees north, for a depth or height with no density
    call call_bulk_properties(needed(SA), needed(CT), needed(w_Ih), needed(p), needed(SA_bulk), needed(h_pot_bulk), &
        status, view(mask), method, message, vertical_axis, host, view(halo), view(first_level), view(last_level), &
        view(latitude), origin=1)
  end subroutine frazil_bulk_properties

  ! The density of the mixture, from the host's own density of seawater.
  subroutine frazil_bulk_density(rho, SA, w_Ih, p, rho_bulk, status, mask, method, message, vertical_axis, host, halo, &
      first_level, last_level, latitude)
    type(*), intent(in), target :: rho(..)  ! kg/m3, in situ
    type(*), intent(in), target :: SA(..)  ! g/kg
    type(*), intent(in), target :: w_Ih(..)  ! the mass fraction of ice
    type(*), intent(in), target :: p(..)  ! dbar, or as the host declares
    type(*), intent(inout), target :: rho_bulk(..)  ! kg/m3
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    integer, intent(in), optional :: vertical_axis  ! counted from 1
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(*), intent(in), target, optional :: halo(..)  ! a width for each axis, or a low and a high one for each
    type(*), intent(in), target, optional :: first_level(..)  ! the lowest index of a wet cell in each column
    type(*), intent(in), target, optional :: last_level(..)  ! the highest
    type(*), intent(in), target, optional :: latitude(..)  ! degrees north, for a depth or height with no density
    call call_bulk_density(needed(rho), needed(SA), needed(w_Ih), needed(p), needed(rho_bulk), status, view(mask), &
        method, message, vertical_axis, host, view(halo), view(first_level), view(last_level), view(latitude), origin=1)
  end subroutine frazil_bulk_density

  ! NaN where there is no answer.
  subroutine frazil_t_freezing(SA, p, t, status, saturation_fraction, message)
    type(*), intent(in), target :: SA(..)  ! g/kg
    type(*), intent(in), target :: p(..)  ! dbar
    type(*), intent(inout), target :: t(..)  ! degC
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)  ! of dissolved air; 0 by default
    character(*), intent(out), optional :: message
    call call_t_freezing(needed(SA), needed(p), needed(t), status, view(saturation_fraction), message)
  end subroutine frazil_t_freezing

  ! NaN where there is no answer.
  subroutine frazil_t_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, saturation_fraction, message)
    type(*), intent(in), target :: SA(..)  ! g/kg
    type(*), intent(in), target :: p(..)  ! dbar
    type(*), intent(inout), target :: d_dSA(..)  ! per g/kg
    type(*), intent(inout), target :: d_dP(..)  ! per Pa
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)  ! of dissolved air; 0 by default
    character(*), intent(out), optional :: message
    call call_t_freezing_first_derivatives(needed(SA), needed(p), needed(d_dSA), needed(d_dP), status, &
        view(saturation_fraction), message)
  end subroutine frazil_t_freezing_first_derivatives

  ! NaN where there is no answer.
  subroutine frazil_CT_freezing(SA, p, CT, status, saturation_fraction, method, message)
    type(*), intent(in), target :: SA(..)  ! g/kg
    type(*), intent(in), target :: p(..)  ! dbar
    type(*), intent(inout), target :: CT(..)  ! degC
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)  ! of dissolved air; 0 by default
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    call call_CT_freezing(needed(SA), needed(p), needed(CT), status, view(saturation_fraction), method, message)
  end subroutine frazil_CT_freezing

  ! NaN where there is no answer.
  subroutine frazil_CT_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, saturation_fraction, method, message)
    type(*), intent(in), target :: SA(..)  ! g/kg
    type(*), intent(in), target :: p(..)  ! dbar
    type(*), intent(inout), target :: d_dSA(..)  ! per g/kg
    type(*), intent(inout), target :: d_dP(..)  ! per Pa
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)  ! of dissolved air; 0 by default
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    call call_CT_freezing_first_derivatives(needed(SA), needed(p), needed(d_dSA), needed(d_dP), status, &
        view(saturation_fraction), method, message)
  end subroutine frazil_CT_freezing_first_derivatives

  ! NaN where there is no answer.
  subroutine frazil_pot_enthalpy_ice_freezing(SA, p, h_pot_ice, status, method, message)
    type(*), intent(in), target :: SA(..)  ! g/kg
    type(*), intent(in), target :: p(..)  ! dbar
    type(*), intent(inout), target :: h_pot_ice(..)  ! J/kg
    integer, intent(out) :: status
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    call call_pot_enthalpy_ice_freezing(needed(SA), needed(p), needed(h_pot_ice), status, method, message)
  end subroutine frazil_pot_enthalpy_ice_freezing

  ! NaN where there is no answer.
  subroutine frazil_pot_enthalpy_ice_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, method, message)
    type(*), intent(in), target :: SA(..)  ! g/kg
    type(*), intent(in), target :: p(..)  ! dbar
    type(*), intent(inout), target :: d_dSA(..)  ! per g/kg
    type(*), intent(inout), target :: d_dP(..)  ! per Pa
    integer, intent(out) :: status
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    call call_pot_enthalpy_ice_freezing_first_derivatives(needed(SA), needed(p), needed(d_dSA), needed(d_dP), status, &
        method, message)
  end subroutine frazil_pot_enthalpy_ice_freezing_first_derivatives

  ! NaN where there is no answer.
  subroutine frazil_SA_freezing_from_t(t, p, SA, status, saturation_fraction, message)
    type(*), intent(in), target :: t(..)  ! degC
    type(*), intent(in), target :: p(..)  ! dbar
    type(*), intent(inout), target :: SA(..)  ! g/kg
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)  ! of dissolved air; 0 by default
    character(*), intent(out), optional :: message
    call call_SA_freezing_from_t(needed(t), needed(p), needed(SA), status, view(saturation_fraction), message)
  end subroutine frazil_SA_freezing_from_t

  ! NaN where there is no answer.
  subroutine frazil_SA_freezing_from_CT(CT, p, SA, status, saturation_fraction, method, message)
    type(*), intent(in), target :: CT(..)  ! degC
    type(*), intent(in), target :: p(..)  ! dbar
    type(*), intent(inout), target :: SA(..)  ! g/kg
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: saturation_fraction(..)  ! of dissolved air; 0 by default
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    call call_SA_freezing_from_CT(needed(CT), needed(p), needed(SA), status, view(saturation_fraction), method, message)
  end subroutine frazil_SA_freezing_from_CT
end module frazil_compile_again_6f9253c

! The frazil step and TEOS-10's freezing functions, with no Python and no MPI. Safe in threads.
! Made by `python -m fortran_shim.generator`: do not edit.
module frazil_kernel
  use frazil_compile_again_6f9253c
  use frazil_config
  use frazil_constants, only: frazil_cp0 => cp0
  use frazil_elemental_single
  use frazil_job
  implicit none (type, external)
  private
  public :: frazil_cp0, frazil_success, frazil_error, frazil_invalid_cells, frazil_host, frazil_crystals, frazil_growth, &
      frazil_properties_potential, frazil_equilibrate, frazil_export, frazil_rise, frazil_grow, frazil_grow_and_rise, &
      frazil_bulk_properties, frazil_bulk_density, frazil_t_freezing, frazil_t_freezing_first_derivatives, &
      frazil_CT_freezing, frazil_CT_freezing_first_derivatives, frazil_pot_enthalpy_ice_freezing, &
      frazil_pot_enthalpy_ice_freezing_first_derivatives, frazil_SA_freezing_from_t, frazil_SA_freezing_from_CT
end module frazil_kernel
