! What every face does with its arguments. Traps are held off, and the flags are put back.
! Made by `python -m fortran_shim.generator`: do not edit.
module frazil_calls
  use frazil_config
  use frazil_job
  use frazil_outcome
  use frazil_requests
  use frazil_settings
  use frazil_tile
  implicit none (type, external)
  private
  public :: call_equilibrate, call_export, call_rise, call_grow, call_grow_and_rise, call_bulk_properties, &
      call_bulk_density, call_t_freezing, call_t_freezing_first_derivatives, call_CT_freezing, &
      call_CT_freezing_first_derivatives, call_pot_enthalpy_ice_freezing, call_pot_enthalpy_ice_freezing_first_derivatives, &
      call_SA_freezing_from_t, call_SA_freezing_from_CT

contains

  subroutine call_equilibrate(SA_bulk, h_pot_bulk, p, SA, CT, w_Ih, status, mask, method, message, vertical_axis, host, &
      halo, first_level, last_level, latitude, origin)
    use frazil_machine
    type(view_t), intent(in) :: SA_bulk
    type(view_t), intent(in) :: h_pot_bulk
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: CT
    type(view_t), intent(in) :: w_Ih
    integer, intent(out) :: status
    type(view_t), intent(in) :: mask
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    integer, intent(in), optional :: vertical_axis  ! counted from 1
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(view_t), intent(in) :: halo
    type(view_t), intent(in) :: first_level
    type(view_t), intent(in) :: last_level
    type(view_t), intent(in) :: latitude
    integer, intent(in) :: origin  ! the index of the first level
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_equilibrate, "SA_bulk", SA_bulk, 1, vertical_axis)
    call read_host(request, host)
    call add(request, "SA_bulk", SA_bulk, at_SA_bulk, role_read)
    call add(request, "h_pot_bulk", h_pot_bulk, at_h_pot_bulk, role_read)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "SA", SA, at_SA, role_written)
    call add(request, "CT", CT, at_CT, role_written)
    call add(request, "w_Ih", w_Ih, at_w_Ih, role_written)
    call add(request, "mask", mask, at_mask, role_mask)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call add(request, "first_level", first_level, at_first_level, role_by_column)
    call add(request, "last_level", last_level, at_last_level, role_by_column)
    call add(request, "latitude", latitude, at_latitude, role_by_column)
    call lay_tile(request, halo, origin)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_equilibrate

  subroutine call_export(SA, CT, p, cell_mass, vertical_axis, status, mask, method, message, top, mode, ice_mass, &
      ice_enthalpy, salt, heat, latent_heat, melt_potential, melt_depth, dt, dSA_dt, dCT_dt, water, host, halo, first_level, &
      last_level, latitude, heat_of_fusion, ice_salinity, max_fraction, check, shelf_fraction, origin)
    use frazil_machine
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: CT
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: cell_mass
    integer, intent(in) :: vertical_axis  ! counted from 1
    integer, intent(out) :: status
    type(view_t), intent(in) :: mask
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    character(*), intent(in), optional :: top  ! the shallowest index; "first" or "last"
    character(*), intent(in), optional :: mode  ! "brine" or "heat_only" or "surface"
    type(view_t), intent(in) :: ice_mass
    type(view_t), intent(in) :: ice_enthalpy
    type(view_t), intent(in) :: salt
    type(view_t), intent(in) :: heat
    type(view_t), intent(in) :: latent_heat
    type(view_t), intent(in) :: melt_potential
    type(view_t), intent(in) :: melt_depth
    type(view_t), intent(in) :: dt
    type(view_t), intent(in) :: dSA_dt
    type(view_t), intent(in) :: dCT_dt
    type(view_t), intent(in) :: water
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(view_t), intent(in) :: halo
    type(view_t), intent(in) :: first_level
    type(view_t), intent(in) :: last_level
    type(view_t), intent(in) :: latitude
    type(view_t), intent(in) :: heat_of_fusion
    type(view_t), intent(in) :: ice_salinity
    type(view_t), intent(in) :: max_fraction
    character(*), intent(in), optional :: check  ! the cells that are checked; "all" or "cold"
    type(view_t), intent(in) :: shelf_fraction
    integer, intent(in) :: origin  ! the index of the first level
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_export, "SA", SA, 1, vertical_axis)
    call require_together(request, [dt%element, dSA_dt%element, dCT_dt%element], "dt, dSA_dt and dCT_dt")
    call read_host(request, host)
    call add(request, "SA", SA, at_SA, role_changed)
    call add(request, "CT", CT, at_CT, role_changed)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "cell_mass", cell_mass, at_cell_mass, role_by_level)
    call add(request, "mask", mask, at_mask, role_mask)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call choose(request, "top", top, [character(24) :: "first", "last"], request%job%how%top)
    call choose(request, "mode", mode, [character(24) :: "brine", "heat_only", "surface"], request%job%how%mode)
    call add(request, "ice_mass", ice_mass, at_ice_mass, role_result_map)
    call add(request, "ice_enthalpy", ice_enthalpy, at_ice_enthalpy, role_result_map)
    call add(request, "salt", salt, at_salt, role_result_map)
    call add(request, "heat", heat, at_heat, role_result_map)
    call add(request, "latent_heat", latent_heat, at_latent_heat, role_result_map)
    call add(request, "melt_potential", melt_potential, at_melt_potential, role_result_map)
    call read_number(request, "melt_depth", melt_depth, .false., "metres of that layer", request%job%how%melt_depth)
    call read_number(request, "dt", dt, .true., "seconds", request%job%how%dt)
    call add(request, "dSA_dt", dSA_dt, at_dSA_dt, role_written)
    call add(request, "dCT_dt", dCT_dt, at_dCT_dt, role_written)
    call add(request, "water", water, at_water, role_written)
    call add(request, "first_level", first_level, at_first_level, role_by_column)
    call add(request, "last_level", last_level, at_last_level, role_by_column)
    call add(request, "latitude", latitude, at_latitude, role_by_column)
    call read_number(request, "heat_of_fusion", heat_of_fusion, .false., &
        "J/kg that the ice lacks; with 0, as TEOS-10 has it", request%job%how%heat_of_fusion)
    call read_number(request, "ice_salinity", ice_salinity, .false., "in the host's unit", request%job%how%ice_salinity)
    call read_number(request, "max_fraction", max_fraction, .false., "of a cell's mass, frozen in one call", &
        request%job%how%max_fraction)
    call choose(request, "check", check, [character(24) :: "all", "cold"], request%job%how%check)
    call add(request, "shelf_fraction", shelf_fraction, at_shelf_fraction, role_by_column)
    call require_receiver(request)
    call lay_tile(request, halo, origin)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_export

  subroutine call_rise(SA_bulk, h_pot_bulk, w_Ih, p, cell_mass, vertical_axis, dt, status, mask, method, message, top, &
      crystals, w_classes, friction_velocity, ice_mass, ice_enthalpy, salt, heat, host, halo, first_level, last_level, &
      latitude, origin)
    use frazil_machine
    type(view_t), intent(in) :: SA_bulk
    type(view_t), intent(in) :: h_pot_bulk
    type(view_t), intent(in) :: w_Ih
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: cell_mass
    integer, intent(in) :: vertical_axis  ! counted from 1
    type(view_t), intent(in) :: dt
    integer, intent(out) :: status
    type(view_t), intent(in) :: mask
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    character(*), intent(in), optional :: top  ! the shallowest index; "first" or "last"
    type(frazil_crystals), intent(in), optional :: crystals  ! the config's rise
    type(view_t), intent(in) :: w_classes
    type(view_t), intent(in) :: friction_velocity
    type(view_t), intent(in) :: ice_mass
    type(view_t), intent(in) :: ice_enthalpy
    type(view_t), intent(in) :: salt
    type(view_t), intent(in) :: heat
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(view_t), intent(in) :: halo
    type(view_t), intent(in) :: first_level
    type(view_t), intent(in) :: last_level
    type(view_t), intent(in) :: latitude
    integer, intent(in) :: origin  ! the index of the first level
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_rise, "SA_bulk", SA_bulk, 1, vertical_axis)
    call read_crystals(request, crystals)
    call read_host(request, host)
    call add(request, "SA_bulk", SA_bulk, at_SA_bulk, role_changed)
    call add(request, "h_pot_bulk", h_pot_bulk, at_h_pot_bulk, role_changed)
    call add(request, "w_Ih", w_Ih, at_w_Ih, role_changed)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "cell_mass", cell_mass, at_cell_mass, role_by_level)
    call read_number(request, "dt", dt, .true., "seconds", request%job%how%dt)
    call add(request, "mask", mask, at_mask, role_mask)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call choose(request, "top", top, [character(24) :: "first", "last"], request%job%how%top)
    call add_classes(request, "w_classes", w_classes)
    call add(request, "friction_velocity", friction_velocity, at_friction_velocity, role_by_column)
    call add(request, "ice_mass", ice_mass, at_ice_mass, role_result_map)
    call add(request, "ice_enthalpy", ice_enthalpy, at_ice_enthalpy, role_result_map)
    call add(request, "salt", salt, at_salt, role_result_map)
    call add(request, "heat", heat, at_heat, role_result_map)
    call add(request, "first_level", first_level, at_first_level, role_by_column)
    call add(request, "last_level", last_level, at_last_level, role_by_column)
    call add(request, "latitude", latitude, at_latitude, role_by_column)
    call lay_tile(request, halo, origin)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_rise

  subroutine call_grow(SA_bulk, h_pot_bulk, p, w_classes, memory, SA, CT, w_Ih, dt, status, mask, method, message, &
      crystals, growth, dissipation, vertical_axis, host, halo, first_level, last_level, latitude, origin)
    use frazil_machine
    type(view_t), intent(in) :: SA_bulk
    type(view_t), intent(in) :: h_pot_bulk
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: w_classes
    type(view_t), intent(in) :: memory
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: CT
    type(view_t), intent(in) :: w_Ih
    type(view_t), intent(in) :: dt
    integer, intent(out) :: status
    type(view_t), intent(in) :: mask
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    type(frazil_crystals), intent(in), optional :: crystals  ! the config's rise
    type(frazil_growth), intent(in), optional :: growth  ! the config's growth
    type(view_t), intent(in) :: dissipation
    integer, intent(in), optional :: vertical_axis  ! counted from 1
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(view_t), intent(in) :: halo
    type(view_t), intent(in) :: first_level
    type(view_t), intent(in) :: last_level
    type(view_t), intent(in) :: latitude
    integer, intent(in) :: origin  ! the index of the first level
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_grow, "SA_bulk", SA_bulk, 1, vertical_axis)
    call read_crystals(request, crystals)
    call read_growth(request, growth)
    call read_host(request, host)
    call add(request, "SA_bulk", SA_bulk, at_SA_bulk, role_read)
    call add(request, "h_pot_bulk", h_pot_bulk, at_h_pot_bulk, role_read)
    call add(request, "p", p, at_p, role_by_level)
    call add_classes(request, "w_classes", w_classes)
    call add(request, "memory", memory, at_memory, role_changed)
    call add(request, "SA", SA, at_SA, role_written)
    call add(request, "CT", CT, at_CT, role_written)
    call add(request, "w_Ih", w_Ih, at_w_Ih, role_written)
    call read_number(request, "dt", dt, .false., "seconds", request%job%how%dt)
    call add(request, "mask", mask, at_mask, role_mask)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call add(request, "dissipation", dissipation, at_dissipation, role_by_level)
    call add(request, "first_level", first_level, at_first_level, role_by_column)
    call add(request, "last_level", last_level, at_last_level, role_by_column)
    call add(request, "latitude", latitude, at_latitude, role_by_column)
    call lay_tile(request, halo, origin)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_grow

  subroutine call_grow_and_rise(SA_bulk, h_pot_bulk, p, cell_mass, vertical_axis, w_classes, memory, SA, CT, w_Ih, dt, &
      status, mask, method, message, top, crystals, growth, dissipation, friction_velocity, ice_mass, ice_enthalpy, salt, &
      heat, host, halo, first_level, last_level, latitude, origin)
    use frazil_machine
    type(view_t), intent(in) :: SA_bulk
    type(view_t), intent(in) :: h_pot_bulk
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: cell_mass
    integer, intent(in) :: vertical_axis  ! counted from 1
    type(view_t), intent(in) :: w_classes
    type(view_t), intent(in) :: memory
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: CT
    type(view_t), intent(in) :: w_Ih
    type(view_t), intent(in) :: dt
    integer, intent(out) :: status
    type(view_t), intent(in) :: mask
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    character(*), intent(in), optional :: top  ! the shallowest index; "first" or "last"
    type(frazil_crystals), intent(in), optional :: crystals  ! the config's rise
    type(frazil_growth), intent(in), optional :: growth  ! the config's growth
    type(view_t), intent(in) :: dissipation
    type(view_t), intent(in) :: friction_velocity
    type(view_t), intent(in) :: ice_mass
    type(view_t), intent(in) :: ice_enthalpy
    type(view_t), intent(in) :: salt
    type(view_t), intent(in) :: heat
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(view_t), intent(in) :: halo
    type(view_t), intent(in) :: first_level
    type(view_t), intent(in) :: last_level
    type(view_t), intent(in) :: latitude
    integer, intent(in) :: origin  ! the index of the first level
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_grow_and_rise, "SA_bulk", SA_bulk, 1, vertical_axis)
    call read_crystals(request, crystals)
    call read_growth(request, growth)
    call read_host(request, host)
    call add(request, "SA_bulk", SA_bulk, at_SA_bulk, role_changed)
    call add(request, "h_pot_bulk", h_pot_bulk, at_h_pot_bulk, role_changed)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "cell_mass", cell_mass, at_cell_mass, role_by_level)
    call add_classes(request, "w_classes", w_classes)
    call add(request, "memory", memory, at_memory, role_changed)
    call add(request, "SA", SA, at_SA, role_written)
    call add(request, "CT", CT, at_CT, role_written)
    call add(request, "w_Ih", w_Ih, at_w_Ih, role_written)
    call read_number(request, "dt", dt, .false., "seconds", request%job%how%dt)
    call add(request, "mask", mask, at_mask, role_mask)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call choose(request, "top", top, [character(24) :: "first", "last"], request%job%how%top)
    call add(request, "dissipation", dissipation, at_dissipation, role_by_level)
    call add(request, "friction_velocity", friction_velocity, at_friction_velocity, role_by_column)
    call add(request, "ice_mass", ice_mass, at_ice_mass, role_result_map)
    call add(request, "ice_enthalpy", ice_enthalpy, at_ice_enthalpy, role_result_map)
    call add(request, "salt", salt, at_salt, role_result_map)
    call add(request, "heat", heat, at_heat, role_result_map)
    call add(request, "first_level", first_level, at_first_level, role_by_column)
    call add(request, "last_level", last_level, at_last_level, role_by_column)
    call add(request, "latitude", latitude, at_latitude, role_by_column)
    call lay_tile(request, halo, origin)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_grow_and_rise

  subroutine call_bulk_properties(SA, CT, w_Ih, p, SA_bulk, h_pot_bulk, status, mask, method, message, vertical_axis, &
      host, halo, first_level, last_level, latitude, origin)
    use frazil_machine
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: CT
    type(view_t), intent(in) :: w_Ih
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: SA_bulk
    type(view_t), intent(in) :: h_pot_bulk
    integer, intent(out) :: status
    type(view_t), intent(in) :: mask
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    integer, intent(in), optional :: vertical_axis  ! counted from 1
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(view_t), intent(in) :: halo
    type(view_t), intent(in) :: first_level
    type(view_t), intent(in) :: last_level
    type(view_t), intent(in) :: latitude
    integer, intent(in) :: origin  ! the index of the first level
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_bulk_properties, "SA", SA, 0, vertical_axis)
    call read_host(request, host)
    call add(request, "SA", SA, at_SA, role_read)
    call add(request, "CT", CT, at_CT, role_read)
    call add(request, "w_Ih", w_Ih, at_w_Ih, role_read)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "SA_bulk", SA_bulk, at_SA_bulk, role_written)
    call add(request, "h_pot_bulk", h_pot_bulk, at_h_pot_bulk, role_written)
    call add(request, "mask", mask, at_mask, role_mask)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call add(request, "first_level", first_level, at_first_level, role_by_column)
    call add(request, "last_level", last_level, at_last_level, role_by_column)
    call add(request, "latitude", latitude, at_latitude, role_by_column)
    call lay_tile(request, halo, origin)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_bulk_properties

  subroutine call_bulk_density(rho, SA, w_Ih, p, rho_bulk, status, mask, method, message, vertical_axis, host, halo, &
      first_level, last_level, latitude, origin)
    use frazil_machine
    type(view_t), intent(in) :: rho
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: w_Ih
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: rho_bulk
    integer, intent(out) :: status
    type(view_t), intent(in) :: mask
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    integer, intent(in), optional :: vertical_axis  ! counted from 1
    type(frazil_host), intent(in), optional :: host  ! the config's host
    type(view_t), intent(in) :: halo
    type(view_t), intent(in) :: first_level
    type(view_t), intent(in) :: last_level
    type(view_t), intent(in) :: latitude
    integer, intent(in) :: origin  ! the index of the first level
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_bulk_density, "rho", rho, 0, vertical_axis)
    call read_host(request, host)
    call add(request, "rho", rho, at_rho, role_read)
    call add(request, "SA", SA, at_SA, role_read)
    call add(request, "w_Ih", w_Ih, at_w_Ih, role_read)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "rho_bulk", rho_bulk, at_rho_bulk, role_written)
    call add(request, "mask", mask, at_mask, role_mask)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call add(request, "first_level", first_level, at_first_level, role_by_column)
    call add(request, "last_level", last_level, at_last_level, role_by_column)
    call add(request, "latitude", latitude, at_latitude, role_by_column)
    call lay_tile(request, halo, origin)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_bulk_density

  subroutine call_t_freezing(SA, p, t, status, saturation_fraction, message)
    use frazil_machine
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: t
    integer, intent(out) :: status
    type(view_t), intent(in) :: saturation_fraction
    character(*), intent(out), optional :: message
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_t_freezing, "t", t, 0)
    call add(request, "SA", SA, at_SA, role_by_level)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "t", t, at_t, role_written)
    call add(request, "saturation_fraction", saturation_fraction, at_saturation_fraction, role_by_level)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_t_freezing

  subroutine call_t_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, saturation_fraction, message)
    use frazil_machine
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: d_dSA
    type(view_t), intent(in) :: d_dP
    integer, intent(out) :: status
    type(view_t), intent(in) :: saturation_fraction
    character(*), intent(out), optional :: message
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_t_freezing_first_derivatives, "d_dSA", d_dSA, 0)
    call add(request, "SA", SA, at_SA, role_by_level)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "d_dSA", d_dSA, at_d_dSA, role_written)
    call add(request, "d_dP", d_dP, at_d_dP, role_written)
    call add(request, "saturation_fraction", saturation_fraction, at_saturation_fraction, role_by_level)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_t_freezing_first_derivatives

  subroutine call_CT_freezing(SA, p, CT, status, saturation_fraction, method, message)
    use frazil_machine
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: CT
    integer, intent(out) :: status
    type(view_t), intent(in) :: saturation_fraction
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_CT_freezing, "CT", CT, 0)
    call add(request, "SA", SA, at_SA, role_by_level)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "CT", CT, at_CT, role_written)
    call add(request, "saturation_fraction", saturation_fraction, at_saturation_fraction, role_by_level)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_CT_freezing

  subroutine call_CT_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, saturation_fraction, method, message)
    use frazil_machine
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: d_dSA
    type(view_t), intent(in) :: d_dP
    integer, intent(out) :: status
    type(view_t), intent(in) :: saturation_fraction
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_CT_freezing_first_derivatives, "d_dSA", d_dSA, 0)
    call add(request, "SA", SA, at_SA, role_by_level)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "d_dSA", d_dSA, at_d_dSA, role_written)
    call add(request, "d_dP", d_dP, at_d_dP, role_written)
    call add(request, "saturation_fraction", saturation_fraction, at_saturation_fraction, role_by_level)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_CT_freezing_first_derivatives

  subroutine call_pot_enthalpy_ice_freezing(SA, p, h_pot_ice, status, method, message)
    use frazil_machine
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: h_pot_ice
    integer, intent(out) :: status
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_pot_enthalpy_ice_freezing, "h_pot_ice", h_pot_ice, 0)
    call add(request, "SA", SA, at_SA, role_by_level)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "h_pot_ice", h_pot_ice, at_h_pot_ice, role_written)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_pot_enthalpy_ice_freezing

  subroutine call_pot_enthalpy_ice_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, method, message)
    use frazil_machine
    type(view_t), intent(in) :: SA
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: d_dSA
    type(view_t), intent(in) :: d_dP
    integer, intent(out) :: status
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_pot_enthalpy_ice_freezing_first_derivatives, "d_dSA", d_dSA, 0)
    call add(request, "SA", SA, at_SA, role_by_level)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "d_dSA", d_dSA, at_d_dSA, role_written)
    call add(request, "d_dP", d_dP, at_d_dP, role_written)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_pot_enthalpy_ice_freezing_first_derivatives

  subroutine call_SA_freezing_from_t(t, p, SA, status, saturation_fraction, message)
    use frazil_machine
    type(view_t), intent(in) :: t
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: SA
    integer, intent(out) :: status
    type(view_t), intent(in) :: saturation_fraction
    character(*), intent(out), optional :: message
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_SA_freezing_from_t, "SA", SA, 0)
    call add(request, "t", t, at_t, role_by_level)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "SA", SA, at_SA, role_written)
    call add(request, "saturation_fraction", saturation_fraction, at_saturation_fraction, role_by_level)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_SA_freezing_from_t

  subroutine call_SA_freezing_from_CT(CT, p, SA, status, saturation_fraction, method, message)
    use frazil_machine
    type(view_t), intent(in) :: CT
    type(view_t), intent(in) :: p
    type(view_t), intent(in) :: SA
    integer, intent(out) :: status
    type(view_t), intent(in) :: saturation_fraction
    character(*), intent(in), optional :: method  ! "exact" or "poly"
    character(*), intent(out), optional :: message
    type(request_t), target :: request
    type(host_state_t) :: hosts_state
    call enter_default_arithmetic(hosts_state)
    call begin(request, op_SA_freezing_from_CT, "SA", SA, 0)
    call add(request, "CT", CT, at_CT, role_by_level)
    call add(request, "p", p, at_p, role_by_level)
    call add(request, "SA", SA, at_SA, role_written)
    call add(request, "saturation_fraction", saturation_fraction, at_saturation_fraction, role_by_level)
    call choose(request, "method", method, [character(24) :: "exact", "poly"], request%job%how%method)
    call finish(request, status, message)
    call restore_arithmetic(hosts_state)
  end subroutine call_SA_freezing_from_CT
end module frazil_calls
