! The functions of frazil_kernel.h.
! Made by `python -m fortran_shim.generator`: do not edit.
module frazil_c_interface
  use iso_c_binding
  use frazil_c_views
  use frazil_calls
  use frazil_config
  use frazil_job
  implicit none (type, external)
  private
  public :: c_equilibrate, c_export, c_t_freezing, c_t_freezing_first_derivatives, c_CT_freezing, &
      c_CT_freezing_first_derivatives, c_pot_enthalpy_ice_freezing, c_pot_enthalpy_ice_freezing_first_derivatives, &
      c_SA_freezing_from_t, c_SA_freezing_from_CT, c_equilibrate_with, c_export_with, c_rise, c_grow, c_grow_and_rise, &
      c_bulk_properties, c_bulk_density

  type, bind(c) :: host_t
    type(c_ptr) :: temperature
    type(c_ptr) :: salinity
    type(c_ptr) :: pressure
    type(c_ptr) :: layers
    real(c_double) :: density
    real(c_double) :: heat_capacity
  end type host_t

  type, bind(c) :: crystals_t
    real(c_double) :: aspect_ratio
    real(c_double) :: thickness
    real(c_double) :: water_density
    real(c_double) :: ice_density
    real(c_double) :: viscosity
    real(c_double) :: shields
    integer(c_size_t) :: classes
    type(c_ptr) :: radius
    type(c_ptr) :: velocity
    type(c_ptr) :: share
  end type crystals_t

  type, bind(c) :: growth_t
    type(c_ptr) :: law
    real(c_double) :: nusselt
    real(c_double) :: salt_factor
    real(c_double) :: dissipation
    real(c_double) :: max_number
    type(c_ptr) :: collisions
    real(c_double) :: seed
    real(c_double) :: seed_radius
  end type growth_t

  type, bind(c) :: equilibrate_t
    integer(c_size_t) :: size
    integer(c_size_t) :: shape(3)
    type(c_ptr) :: SA_bulk
    type(c_ptr) :: h_pot_bulk
    type(c_ptr) :: p
    type(c_ptr) :: SA
    type(c_ptr) :: CT
    type(c_ptr) :: w_Ih
    type(c_ptr) :: mask
    type(c_ptr) :: method
    integer(c_int) :: vertical_axis
    type(host_t) :: host
    integer(c_int) :: halo(3)
    type(c_ptr) :: first_level
    type(c_ptr) :: last_level
    type(c_ptr) :: latitude
  end type equilibrate_t

  type, bind(c) :: export_t
    integer(c_size_t) :: size
    integer(c_size_t) :: shape(3)
    type(c_ptr) :: SA
    type(c_ptr) :: CT
    type(c_ptr) :: p
    type(c_ptr) :: cell_mass
    integer(c_int) :: vertical_axis
    type(c_ptr) :: mask
    type(c_ptr) :: method
    type(c_ptr) :: top
    type(c_ptr) :: mode
    type(c_ptr) :: ice_mass
    type(c_ptr) :: ice_enthalpy
    type(c_ptr) :: salt
    type(c_ptr) :: heat
    type(c_ptr) :: latent_heat
    type(c_ptr) :: melt_potential
    real(c_double) :: melt_depth
    real(c_double) :: dt
    type(c_ptr) :: dSA_dt
    type(c_ptr) :: dCT_dt
    type(c_ptr) :: water
    type(host_t) :: host
    integer(c_int) :: halo(3)
    type(c_ptr) :: first_level
    type(c_ptr) :: last_level
    type(c_ptr) :: latitude
    real(c_double) :: heat_of_fusion
    real(c_double) :: ice_salinity
    real(c_double) :: max_fraction
    type(c_ptr) :: check
    type(c_ptr) :: shelf_fraction
  end type export_t

  type, bind(c) :: rise_t
    integer(c_size_t) :: size
    integer(c_size_t) :: shape(3)
    type(c_ptr) :: SA_bulk
    type(c_ptr) :: h_pot_bulk
    type(c_ptr) :: w_Ih
    type(c_ptr) :: p
    type(c_ptr) :: cell_mass
    integer(c_int) :: vertical_axis
    real(c_double) :: dt
    type(c_ptr) :: mask
    type(c_ptr) :: method
    type(c_ptr) :: top
    type(crystals_t) :: crystals
    type(c_ptr) :: w_classes
    type(c_ptr) :: friction_velocity
    type(c_ptr) :: ice_mass
    type(c_ptr) :: ice_enthalpy
    type(c_ptr) :: salt
    type(c_ptr) :: heat
    type(host_t) :: host
    integer(c_int) :: halo(3)
    type(c_ptr) :: first_level
    type(c_ptr) :: last_level
    type(c_ptr) :: latitude
  end type rise_t

  type, bind(c) :: grow_t
    integer(c_size_t) :: size
    integer(c_size_t) :: shape(3)
    type(c_ptr) :: SA_bulk
    type(c_ptr) :: h_pot_bulk
    type(c_ptr) :: p
    type(c_ptr) :: w_classes
    type(c_ptr) :: memory
    type(c_ptr) :: SA
    type(c_ptr) :: CT
    type(c_ptr) :: w_Ih
    real(c_double) :: dt
    type(c_ptr) :: mask
    type(c_ptr) :: method
    type(crystals_t) :: crystals
    type(growth_t) :: growth
    type(c_ptr) :: dissipation
    integer(c_int) :: vertical_axis
    type(host_t) :: host
    integer(c_int) :: halo(3)
    type(c_ptr) :: first_level
    type(c_ptr) :: last_level
    type(c_ptr) :: latitude
  end type grow_t

  type, bind(c) :: grow_and_rise_t
    integer(c_size_t) :: size
    integer(c_size_t) :: shape(3)
    type(c_ptr) :: SA_bulk
    type(c_ptr) :: h_pot_bulk
    type(c_ptr) :: p
    type(c_ptr) :: cell_mass
    integer(c_int) :: vertical_axis
    type(c_ptr) :: w_classes
    type(c_ptr) :: memory
    type(c_ptr) :: SA
    type(c_ptr) :: CT
    type(c_ptr) :: w_Ih
    real(c_double) :: dt
    type(c_ptr) :: mask
    type(c_ptr) :: method
    type(c_ptr) :: top
    type(crystals_t) :: crystals
    type(growth_t) :: growth
    type(c_ptr) :: dissipation
    type(c_ptr) :: friction_velocity
    type(c_ptr) :: ice_mass
    type(c_ptr) :: ice_enthalpy
    type(c_ptr) :: salt
    type(c_ptr) :: heat
    type(host_t) :: host
    integer(c_int) :: halo(3)
    type(c_ptr) :: first_level
    type(c_ptr) :: last_level
    type(c_ptr) :: latitude
  end type grow_and_rise_t

  type, bind(c) :: bulk_properties_t
    integer(c_size_t) :: size
    integer(c_size_t) :: shape(3)
    type(c_ptr) :: SA
    type(c_ptr) :: CT
    type(c_ptr) :: w_Ih
    type(c_ptr) :: p
    type(c_ptr) :: SA_bulk
    type(c_ptr) :: h_pot_bulk
    type(c_ptr) :: mask
    type(c_ptr) :: method
    integer(c_int) :: vertical_axis
    type(host_t) :: host
    integer(c_int) :: halo(3)
    type(c_ptr) :: first_level
    type(c_ptr) :: last_level
    type(c_ptr) :: latitude
  end type bulk_properties_t

  type, bind(c) :: bulk_density_t
    integer(c_size_t) :: size
    integer(c_size_t) :: shape(3)
    type(c_ptr) :: rho
    type(c_ptr) :: SA
    type(c_ptr) :: w_Ih
    type(c_ptr) :: p
    type(c_ptr) :: rho_bulk
    type(c_ptr) :: mask
    type(c_ptr) :: method
    integer(c_int) :: vertical_axis
    type(host_t) :: host
    integer(c_int) :: halo(3)
    type(c_ptr) :: first_level
    type(c_ptr) :: last_level
    type(c_ptr) :: latitude
  end type bulk_density_t

contains

  integer(c_int) function c_equilibrate(n, SA_bulk, h_pot_bulk, p, SA, CT, w_Ih, mask, options, message) result(status) &
      bind(c, name="frazil_equilibrate")
    integer(c_size_t), value, target :: n
    type(c_ptr), value, target :: SA_bulk
    type(c_ptr), value, target :: h_pot_bulk
    type(c_ptr), value, target :: p
    type(c_ptr), value, target :: SA
    type(c_ptr), value, target :: CT
    type(c_ptr), value, target :: w_Ih
    type(c_ptr), value, target :: mask
    integer(c_int), value, target :: options
    type(c_ptr), value, target :: message
    character(512) :: text
    call call_equilibrate(SA_bulk=dense(SA_bulk, [n], .false.), h_pot_bulk=dense(h_pot_bulk, [n], .false.), p=dense(p, &
        [n], .false.), SA=dense(SA, [n], .false.), CT=dense(CT, [n], .false.), w_Ih=dense(w_Ih, [n], .false.), &
        status=status, mask=dense(mask, [n], .true.), method=merge("poly     ", "exact    ", btest(options, 0)), &
        message=text, vertical_axis=1, halo=view_t(), first_level=view_t(), last_level=view_t(), latitude=view_t(), &
        origin=0)
    call hand_over(text, message)
  end function c_equilibrate

  integer(c_int) function c_export(outer, levels, inner, SA, CT, p, cell_mass, mask, options, results, message) &
      result(status) bind(c, name="frazil_export")
    integer(c_size_t), value, target :: outer
    integer(c_size_t), value, target :: levels
    integer(c_size_t), value, target :: inner
    type(c_ptr), value, target :: SA
    type(c_ptr), value, target :: CT
    type(c_ptr), value, target :: p
    type(c_ptr), value, target :: cell_mass
    type(c_ptr), value, target :: mask
    integer(c_int), value, target :: options
    type(c_ptr), value, target :: results
    type(c_ptr), value, target :: message
    character(512) :: text
    type, bind(c) :: members_t
      type(c_ptr) :: ice_mass = c_null_ptr
      type(c_ptr) :: ice_enthalpy = c_null_ptr
      type(c_ptr) :: salt = c_null_ptr
      type(c_ptr) :: heat = c_null_ptr
      type(c_ptr) :: latent_heat = c_null_ptr
      type(c_ptr) :: melt_potential = c_null_ptr
      real(c_double) :: melt_depth = 0
      real(c_double) :: dt = 0
      type(c_ptr) :: dSA_dt = c_null_ptr
      type(c_ptr) :: dCT_dt = c_null_ptr
      type(c_ptr) :: water = c_null_ptr
    end type members_t
    type(members_t), target :: zeros
    type(members_t), pointer :: given
    given => zeros
    if (c_associated(results)) call c_f_pointer(results, given)
    call call_export(SA=dense(SA, [inner, levels, outer], .false.), CT=dense(CT, [inner, levels, outer], .false.), &
        p=dense(p, [inner, levels, outer], .false.), cell_mass=dense(cell_mass, [inner, levels, outer], .false.), &
        vertical_axis=2, status=status, mask=dense(mask, [inner, levels, outer], .true.), &
        method=merge("poly     ", "exact    ", btest(options, 0)), message=text, top=merge("last     ", "first    ", &
        btest(options, 1)), mode=merge("heat_only", "brine    ", btest(options, 2)), ice_mass=dense(given%ice_mass, [inner, &
        outer], .true.), ice_enthalpy=dense(given%ice_enthalpy, [inner, outer], .true.), salt=dense(given%salt, [inner, &
        outer], .true.), heat=dense(given%heat, [inner, outer], .true.), latent_heat=dense(given%latent_heat, [inner, &
        outer], .true.), melt_potential=dense(given%melt_potential, [inner, outer], .true.), &
        melt_depth=scalar(c_loc(given%melt_depth), .true.), dt=scalar(c_loc(given%dt), is_given(given%dt)), &
        dSA_dt=dense(given%dSA_dt, [inner, levels, outer], .true.), dCT_dt=dense(given%dCT_dt, [inner, levels, outer], &
        .true.), water=dense(given%water, [inner, levels, outer], .true.), halo=view_t(), first_level=view_t(), &
        last_level=view_t(), latitude=view_t(), heat_of_fusion=view_t(), ice_salinity=view_t(), max_fraction=view_t(), &
        check="all", shelf_fraction=view_t(), origin=0)
    call hand_over(text, message)
  end function c_export

  integer(c_int) function c_t_freezing(n, SA, p, saturation_fraction, t) result(status) bind(c, &
      name="frazil_t_freezing")
    integer(c_size_t), value, target :: n
    type(c_ptr), value, target :: SA
    type(c_ptr), value, target :: p
    real(c_double), value, target :: saturation_fraction
    type(c_ptr), value, target :: t
    character(512) :: text
    call call_t_freezing(SA=dense(SA, [n], .false.), p=dense(p, [n], .false.), t=dense(t, [n], .false.), status=status, &
        saturation_fraction=scalar(c_loc(saturation_fraction), .true.), message=text)
  end function c_t_freezing

  integer(c_int) function c_t_freezing_first_derivatives(n, SA, p, saturation_fraction, d_dSA, d_dP) result(status) &
      bind(c, name="frazil_t_freezing_first_derivatives")
    integer(c_size_t), value, target :: n
    type(c_ptr), value, target :: SA
    type(c_ptr), value, target :: p
    real(c_double), value, target :: saturation_fraction
    type(c_ptr), value, target :: d_dSA
    type(c_ptr), value, target :: d_dP
    character(512) :: text
    call call_t_freezing_first_derivatives(SA=dense(SA, [n], .false.), p=dense(p, [n], .false.), d_dSA=dense(d_dSA, [n], &
        .false.), d_dP=dense(d_dP, [n], .false.), status=status, saturation_fraction=scalar(c_loc(saturation_fraction), &
        .true.), message=text)
  end function c_t_freezing_first_derivatives

  integer(c_int) function c_CT_freezing(n, SA, p, saturation_fraction, CT, options) result(status) bind(c, &
      name="frazil_CT_freezing")
    integer(c_size_t), value, target :: n
    type(c_ptr), value, target :: SA
    type(c_ptr), value, target :: p
    real(c_double), value, target :: saturation_fraction
    type(c_ptr), value, target :: CT
    integer(c_int), value, target :: options
    character(512) :: text
    call call_CT_freezing(SA=dense(SA, [n], .false.), p=dense(p, [n], .false.), CT=dense(CT, [n], .false.), &
        status=status, saturation_fraction=scalar(c_loc(saturation_fraction), .true.), &
        method=merge("poly     ", "exact    ", btest(options, 0)), message=text)
  end function c_CT_freezing

  integer(c_int) function c_CT_freezing_first_derivatives(n, SA, p, saturation_fraction, d_dSA, d_dP, options) &
      result(status) bind(c, name="frazil_CT_freezing_first_derivatives")
    integer(c_size_t), value, target :: n
    type(c_ptr), value, target :: SA
    type(c_ptr), value, target :: p
    real(c_double), value, target :: saturation_fraction
    type(c_ptr), value, target :: d_dSA
    type(c_ptr), value, target :: d_dP
    integer(c_int), value, target :: options
    character(512) :: text
    call call_CT_freezing_first_derivatives(SA=dense(SA, [n], .false.), p=dense(p, [n], .false.), d_dSA=dense(d_dSA, &
        [n], .false.), d_dP=dense(d_dP, [n], .false.), status=status, saturation_fraction=scalar(c_loc(saturation_fraction), &
        .true.), method=merge("poly     ", "exact    ", btest(options, 0)), message=text)
  end function c_CT_freezing_first_derivatives

  integer(c_int) function c_pot_enthalpy_ice_freezing(n, SA, p, h_pot_ice, options) result(status) bind(c, &
      name="frazil_pot_enthalpy_ice_freezing")
    integer(c_size_t), value, target :: n
    type(c_ptr), value, target :: SA
    type(c_ptr), value, target :: p
    type(c_ptr), value, target :: h_pot_ice
    integer(c_int), value, target :: options
    character(512) :: text
    call call_pot_enthalpy_ice_freezing(SA=dense(SA, [n], .false.), p=dense(p, [n], .false.), h_pot_ice=dense(h_pot_ice, &
        [n], .false.), status=status, method=merge("poly     ", "exact    ", btest(options, 0)), message=text)
  end function c_pot_enthalpy_ice_freezing

  integer(c_int) function c_pot_enthalpy_ice_freezing_first_derivatives(n, SA, p, d_dSA, d_dP, options) result(status) &
      bind(c, name="frazil_pot_enthalpy_ice_freezing_first_derivatives")
    integer(c_size_t), value, target :: n
    type(c_ptr), value, target :: SA
    type(c_ptr), value, target :: p
    type(c_ptr), value, target :: d_dSA
    type(c_ptr), value, target :: d_dP
    integer(c_int), value, target :: options
    character(512) :: text
    call call_pot_enthalpy_ice_freezing_first_derivatives(SA=dense(SA, [n], .false.), p=dense(p, [n], .false.), &
        d_dSA=dense(d_dSA, [n], .false.), d_dP=dense(d_dP, [n], .false.), status=status, &
        method=merge("poly     ", "exact    ", btest(options, 0)), message=text)
  end function c_pot_enthalpy_ice_freezing_first_derivatives

  integer(c_int) function c_SA_freezing_from_t(n, t, p, saturation_fraction, SA) result(status) bind(c, &
      name="frazil_SA_freezing_from_t")
    integer(c_size_t), value, target :: n
    type(c_ptr), value, target :: t
    type(c_ptr), value, target :: p
    real(c_double), value, target :: saturation_fraction
    type(c_ptr), value, target :: SA
    character(512) :: text
    call call_SA_freezing_from_t(t=dense(t, [n], .false.), p=dense(p, [n], .false.), SA=dense(SA, [n], .false.), &
        status=status, saturation_fraction=scalar(c_loc(saturation_fraction), .true.), message=text)
  end function c_SA_freezing_from_t

  integer(c_int) function c_SA_freezing_from_CT(n, CT, p, saturation_fraction, SA, options) result(status) bind(c, &
      name="frazil_SA_freezing_from_CT")
    integer(c_size_t), value, target :: n
    type(c_ptr), value, target :: CT
    type(c_ptr), value, target :: p
    real(c_double), value, target :: saturation_fraction
    type(c_ptr), value, target :: SA
    integer(c_int), value, target :: options
    character(512) :: text
    call call_SA_freezing_from_CT(CT=dense(CT, [n], .false.), p=dense(p, [n], .false.), SA=dense(SA, [n], .false.), &
        status=status, saturation_fraction=scalar(c_loc(saturation_fraction), .true.), &
        method=merge("poly     ", "exact    ", btest(options, 0)), message=text)
  end function c_SA_freezing_from_CT

  integer(c_int) function c_equilibrate_with(arguments, message) result(status) bind(c, name="frazil_equilibrate_with")
    type(c_ptr), value :: arguments, message
    type(equilibrate_t), pointer :: a
    integer(c_size_t), allocatable :: extent(:), map(:)
    integer(c_int), target :: halo(3)
    integer, allocatable :: axis
    character(512) :: text
    type(equilibrate_t) :: sample
    status = frazil_error
    if (.not. has_size(arguments, c_sizeof(sample), "EQUILIBRATE", message)) return
    call c_f_pointer(arguments, a)
    extent = a%shape(3:1:-1)
    halo = a%halo(3:1:-1)
    if (a%vertical_axis /= -1) axis = 3 - a%vertical_axis
    map = pack(extent, [2, 1, 0] /= max(a%vertical_axis, 0))
    call call_equilibrate(dense(a%SA_bulk, extent, .false.), dense(a%h_pot_bulk, extent, .false.), dense(a%p, extent, &
        .false.), dense(a%SA, extent, .false.), dense(a%CT, extent, .false.), dense(a%w_Ih, extent, .false.), status, &
        dense(a%mask, extent, .true.), word(a%method), text, axis, host_from(a%host), dense(c_loc(halo), [3_c_size_t], &
        .false., int32_element), dense(a%first_level, map, .true., int32_element), dense(a%last_level, map, .true., &
        int32_element), dense(a%latitude, map, .true.), origin=0)
    call hand_over(text, message)
  end function c_equilibrate_with

  integer(c_int) function c_export_with(arguments, message) result(status) bind(c, &
      name="frazil_export_with_compile_again_49bf8d5d")
    type(c_ptr), value :: arguments, message
    type(export_t), pointer :: a
    integer(c_size_t), allocatable :: extent(:), map(:)
    integer(c_int), target :: halo(3)
    integer, allocatable :: axis
    character(512) :: text
    type(export_t) :: sample
    status = frazil_error
    if (.not. has_size(arguments, c_sizeof(sample), "EXPORT", message)) return
    call c_f_pointer(arguments, a)
    extent = a%shape(3:1:-1)
    halo = a%halo(3:1:-1)
    if (a%vertical_axis /= -1) axis = 3 - a%vertical_axis
    map = pack(extent, [2, 1, 0] /= max(a%vertical_axis, 0))
    call call_export(dense(a%SA, extent, .false.), dense(a%CT, extent, .false.), dense(a%p, extent, .false.), &
        dense(a%cell_mass, extent, .false.), 3 - a%vertical_axis, status, dense(a%mask, extent, .true.), word(a%method), &
        text, word(a%top), word(a%mode), dense(a%ice_mass, map, .true.), dense(a%ice_enthalpy, map, .true.), dense(a%salt, &
        map, .true.), dense(a%heat, map, .true.), dense(a%latent_heat, map, .true.), dense(a%melt_potential, map, .true.), &
        scalar(c_loc(a%melt_depth), .true.), scalar(c_loc(a%dt), is_given(a%dt)), dense(a%dSA_dt, extent, .true.), &
        dense(a%dCT_dt, extent, .true.), dense(a%water, extent, .true.), host_from(a%host), dense(c_loc(halo), [3_c_size_t], &
        .false., int32_element), dense(a%first_level, map, .true., int32_element), dense(a%last_level, map, .true., &
        int32_element), dense(a%latitude, map, .true.), scalar(c_loc(a%heat_of_fusion), .true.), &
        scalar(c_loc(a%ice_salinity), .true.), scalar(c_loc(a%max_fraction), .true.), word(a%check), dense(a%shelf_fraction, &
        map, .true.), origin=0)
    call hand_over(text, message)
  end function c_export_with

  integer(c_int) function c_rise(arguments, message) result(status) bind(c, name="frazil_rise")
    type(c_ptr), value :: arguments, message
    type(rise_t), pointer :: a
    integer(c_size_t), allocatable :: extent(:), map(:)
    integer(c_int), target :: halo(3)
    integer, allocatable :: axis
    character(512) :: text
    type(rise_t) :: sample
    status = frazil_error
    if (.not. has_size(arguments, c_sizeof(sample), "RISE", message)) return
    call c_f_pointer(arguments, a)
    extent = a%shape(3:1:-1)
    halo = a%halo(3:1:-1)
    if (a%vertical_axis /= -1) axis = 3 - a%vertical_axis
    map = pack(extent, [2, 1, 0] /= max(a%vertical_axis, 0))
    call call_rise(dense(a%SA_bulk, extent, .false.), dense(a%h_pot_bulk, extent, .false.), dense(a%w_Ih, extent, &
        .false.), dense(a%p, extent, .false.), dense(a%cell_mass, extent, .false.), 3 - a%vertical_axis, scalar(c_loc(a%dt), &
        .true.), status, dense(a%mask, extent, .true.), word(a%method), text, word(a%top), crystals_from(a%crystals), &
        dense(a%w_classes, [extent, a%crystals%classes], .true.), dense(a%friction_velocity, map, .true.), dense(a%ice_mass, &
        map, .true.), dense(a%ice_enthalpy, map, .true.), dense(a%salt, map, .true.), dense(a%heat, map, .true.), &
        host_from(a%host), dense(c_loc(halo), [3_c_size_t], .false., int32_element), dense(a%first_level, map, .true., &
        int32_element), dense(a%last_level, map, .true., int32_element), dense(a%latitude, map, .true.), origin=0)
    call hand_over(text, message)
  end function c_rise

  integer(c_int) function c_grow(arguments, message) result(status) bind(c, name="frazil_grow_compile_again_b5d3c354")
    type(c_ptr), value :: arguments, message
    type(grow_t), pointer :: a
    integer(c_size_t), allocatable :: extent(:), map(:)
    integer(c_int), target :: halo(3)
    integer, allocatable :: axis
    character(512) :: text
    type(grow_t) :: sample
    status = frazil_error
    if (.not. has_size(arguments, c_sizeof(sample), "GROW", message)) return
    call c_f_pointer(arguments, a)
    extent = a%shape(3:1:-1)
    halo = a%halo(3:1:-1)
    if (a%vertical_axis /= -1) axis = 3 - a%vertical_axis
    map = pack(extent, [2, 1, 0] /= max(a%vertical_axis, 0))
    call call_grow(dense(a%SA_bulk, extent, .false.), dense(a%h_pot_bulk, extent, .false.), dense(a%p, extent, .false.), &
        dense(a%w_classes, [extent, a%crystals%classes], .false.), dense(a%memory, extent, .false.), dense(a%SA, extent, &
        .false.), dense(a%CT, extent, .false.), dense(a%w_Ih, extent, .false.), scalar(c_loc(a%dt), .true.), status, &
        dense(a%mask, extent, .true.), word(a%method), text, crystals_from(a%crystals), growth_from(a%growth), &
        dense(a%dissipation, extent, .true.), axis, host_from(a%host), dense(c_loc(halo), [3_c_size_t], .false., &
        int32_element), dense(a%first_level, map, .true., int32_element), dense(a%last_level, map, .true., int32_element), &
        dense(a%latitude, map, .true.), origin=0)
    call hand_over(text, message)
  end function c_grow

  integer(c_int) function c_grow_and_rise(arguments, message) result(status) bind(c, &
      name="frazil_grow_and_rise_compile_again_7e889cd9")
    type(c_ptr), value :: arguments, message
    type(grow_and_rise_t), pointer :: a
    integer(c_size_t), allocatable :: extent(:), map(:)
    integer(c_int), target :: halo(3)
    integer, allocatable :: axis
    character(512) :: text
    type(grow_and_rise_t) :: sample
    status = frazil_error
    if (.not. has_size(arguments, c_sizeof(sample), "GROW_AND_RISE", message)) return
    call c_f_pointer(arguments, a)
    extent = a%shape(3:1:-1)
    halo = a%halo(3:1:-1)
    if (a%vertical_axis /= -1) axis = 3 - a%vertical_axis
    map = pack(extent, [2, 1, 0] /= max(a%vertical_axis, 0))
    call call_grow_and_rise(dense(a%SA_bulk, extent, .false.), dense(a%h_pot_bulk, extent, .false.), dense(a%p, extent, &
        .false.), dense(a%cell_mass, extent, .false.), 3 - a%vertical_axis, dense(a%w_classes, [extent, a%crystals%classes], &
        .false.), dense(a%memory, extent, .false.), dense(a%SA, extent, .false.), dense(a%CT, extent, .false.), &
        dense(a%w_Ih, extent, .false.), scalar(c_loc(a%dt), .true.), status, dense(a%mask, extent, .true.), word(a%method), &
        text, word(a%top), crystals_from(a%crystals), growth_from(a%growth), dense(a%dissipation, extent, .true.), &
        dense(a%friction_velocity, map, .true.), dense(a%ice_mass, map, .true.), dense(a%ice_enthalpy, map, .true.), &
        dense(a%salt, map, .true.), dense(a%heat, map, .true.), host_from(a%host), dense(c_loc(halo), [3_c_size_t], .false., &
        int32_element), dense(a%first_level, map, .true., int32_element), dense(a%last_level, map, .true., int32_element), &
        dense(a%latitude, map, .true.), origin=0)
    call hand_over(text, message)
  end function c_grow_and_rise

  integer(c_int) function c_bulk_properties(arguments, message) result(status) bind(c, name="frazil_bulk_properties")
    type(c_ptr), value :: arguments, message
    type(bulk_properties_t), pointer :: a
    integer(c_size_t), allocatable :: extent(:), map(:)
    integer(c_int), target :: halo(3)
    integer, allocatable :: axis
    character(512) :: text
    type(bulk_properties_t) :: sample
    status = frazil_error
    if (.not. has_size(arguments, c_sizeof(sample), "BULK_PROPERTIES", message)) return
    call c_f_pointer(arguments, a)
    extent = a%shape(3:1:-1)
    halo = a%halo(3:1:-1)
    if (a%vertical_axis /= -1) axis = 3 - a%vertical_axis
    map = pack(extent, [2, 1, 0] /= max(a%vertical_axis, 0))
    call call_bulk_properties(dense(a%SA, extent, .false.), dense(a%CT, extent, .false.), dense(a%w_Ih, extent, &
        .false.), dense(a%p, extent, .false.), dense(a%SA_bulk, extent, .false.), dense(a%h_pot_bulk, extent, .false.), &
        status, dense(a%mask, extent, .true.), word(a%method), text, axis, host_from(a%host), dense(c_loc(halo), &
        [3_c_size_t], .false., int32_element), dense(a%first_level, map, .true., int32_element), dense(a%last_level, map, &
        .true., int32_element), dense(a%latitude, map, .true.), origin=0)
    call hand_over(text, message)
  end function c_bulk_properties

  integer(c_int) function c_bulk_density(arguments, message) result(status) bind(c, name="frazil_bulk_density")
    type(c_ptr), value :: arguments, message
    type(bulk_density_t), pointer :: a
    integer(c_size_t), allocatable :: extent(:), map(:)
    integer(c_int), target :: halo(3)
    integer, allocatable :: axis
    character(512) :: text
    type(bulk_density_t) :: sample
    status = frazil_error
    if (.not. has_size(arguments, c_sizeof(sample), "BULK_DENSITY", message)) return
    call c_f_pointer(arguments, a)
    extent = a%shape(3:1:-1)
    halo = a%halo(3:1:-1)
    if (a%vertical_axis /= -1) axis = 3 - a%vertical_axis
    map = pack(extent, [2, 1, 0] /= max(a%vertical_axis, 0))
    call call_bulk_density(dense(a%rho, extent, .false.), dense(a%SA, extent, .false.), dense(a%w_Ih, extent, .false.), &
        dense(a%p, extent, .false.), dense(a%rho_bulk, extent, .false.), status, dense(a%mask, extent, .true.), &
        word(a%method), text, axis, host_from(a%host), dense(c_loc(halo), [3_c_size_t], .false., int32_element), &
        dense(a%first_level, map, .true., int32_element), dense(a%last_level, map, .true., int32_element), dense(a%latitude, &
        map, .true.), origin=0)
    call hand_over(text, message)
  end function c_bulk_density

  type(frazil_host) function host_from(given) result(keys)
    type(host_t), intent(in) :: given
    keys%temperature = word(given%temperature)
    keys%salinity = word(given%salinity)
    keys%pressure = word(given%pressure)
    keys%layers = word(given%layers)
    keys%density = (given%density)
    keys%heat_capacity = (given%heat_capacity)
  end function host_from

  type(frazil_crystals) function crystals_from(given) result(keys)
    type(crystals_t), intent(in) :: given
    keys%aspect_ratio = (given%aspect_ratio)
    keys%thickness = (given%thickness)
    keys%water_density = (given%water_density)
    keys%ice_density = (given%ice_density)
    keys%viscosity = (given%viscosity)
    keys%shields = (given%shields)
    call copy_numbers(given%radius, given%classes, keys%radius)
    call copy_numbers(given%velocity, given%classes, keys%velocity)
    call copy_numbers(given%share, given%classes, keys%share)
  end function crystals_from

  type(frazil_growth) function growth_from(given) result(keys)
    type(growth_t), intent(in) :: given
    keys%law = word(given%law)
    keys%nusselt = (given%nusselt)
    keys%salt_factor = (given%salt_factor)
    keys%dissipation = (given%dissipation)
    keys%max_number = (given%max_number)
    keys%collisions = word(given%collisions)
    keys%seed = (given%seed)
    keys%seed_radius = (given%seed_radius)
  end function growth_from
end module frazil_c_interface
