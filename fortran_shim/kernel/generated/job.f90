! What the kernel is to do, and what it reports.
! Made by `python -m fortran_shim.generator`: do not edit.
module frazil_job
  use iso_c_binding, only: i8 => c_int64_t
  use frazil_constants, only: dp
  implicit none (type, external)
  private
  integer, parameter, public :: max_rank = 16
  integer, parameter, public :: field_rank = 4
  integer, parameter, public :: view_rank = 5
  integer, parameter, public :: max_classes = 256
  integer, parameter, public :: limb_count = 68
  integer, parameter, public :: text_length = 2048
  integer, parameter, public :: frazil_saved_maps = 11
  integer, parameter, public :: frazil_no_comm = -2147483647
  integer, parameter, public :: unreachable = -1
  integer, parameter, public :: no_element = 0
  integer, parameter, public :: other_element = -1
  integer, parameter, public :: isa_unknown_name = -1
  integer, parameter, public :: isa_not_supported = -2
  integer, parameter, public :: real64_element = 1
  integer, parameter, public :: real32_element = 2
  integer, parameter, public :: int8_element = 3
  integer, parameter, public :: int32_element = 4
  integer, parameter, public :: int64_element = 5
  integer, parameter, public :: int16_element = 6
  integer, parameter, public :: isa_baseline = 1
  integer, parameter, public :: isa_avx2 = 2
  integer, parameter, public :: isa_avx512 = 3
  integer, parameter, public :: frazil_success = 0
  integer, parameter, public :: frazil_error = 1
  integer, parameter, public :: frazil_invalid_cells = 2
  integer, parameter, public :: fault_upside_down = 1
  integer, parameter, public :: fault_no_memory = 2
  integer, parameter, public :: fault_shelf_fraction = 3
  integer, parameter, public :: sum_ice = 1
  integer, parameter, public :: sum_salt = 2
  integer, parameter, public :: sum_enthalpy = 3
  integer, parameter, public :: sum_frozen = 4
  integer, parameter, public :: sum_melted = 5
  integer, parameter, public :: op_equilibrate = 1
  integer, parameter, public :: op_export = 2
  integer, parameter, public :: op_rise = 3
  integer, parameter, public :: op_grow = 4
  integer, parameter, public :: op_grow_and_rise = 5
  integer, parameter, public :: op_bulk_properties = 6
  integer, parameter, public :: op_bulk_density = 7
  integer, parameter, public :: op_t_freezing = 8
  integer, parameter, public :: op_t_freezing_first_derivatives = 9
  integer, parameter, public :: op_CT_freezing = 10
  integer, parameter, public :: op_CT_freezing_first_derivatives = 11
  integer, parameter, public :: op_pot_enthalpy_ice_freezing = 12
  integer, parameter, public :: op_pot_enthalpy_ice_freezing_first_derivatives = 13
  integer, parameter, public :: op_SA_freezing_from_t = 14
  integer, parameter, public :: op_SA_freezing_from_CT = 15
  integer, parameter, public :: op_properties_potential = 16
  integer, parameter, public :: op_properties = 17
  integer, parameter, public :: at_nothing = 1
  integer, parameter, public :: at_SA_bulk = 2
  integer, parameter, public :: at_h_pot_bulk = 3
  integer, parameter, public :: at_p = 4
  integer, parameter, public :: at_SA = 5
  integer, parameter, public :: at_CT = 6
  integer, parameter, public :: at_w_Ih = 7
  integer, parameter, public :: at_mask = 8
  integer, parameter, public :: at_first_level = 9
  integer, parameter, public :: at_last_level = 10
  integer, parameter, public :: at_latitude = 11
  integer, parameter, public :: at_w_before = 12
  integer, parameter, public :: at_level = 13
  integer, parameter, public :: at_cell_mass = 14
  integer, parameter, public :: at_area = 15
  integer, parameter, public :: at_ice_mass = 16
  integer, parameter, public :: at_ice_enthalpy = 17
  integer, parameter, public :: at_salt = 18
  integer, parameter, public :: at_heat = 19
  integer, parameter, public :: at_latent_heat = 20
  integer, parameter, public :: at_melt_potential = 21
  integer, parameter, public :: at_dSA_dt = 22
  integer, parameter, public :: at_dCT_dt = 23
  integer, parameter, public :: at_water = 24
  integer, parameter, public :: at_shelf_fraction = 25
  integer, parameter, public :: at_shelf_ice_mass = 26
  integer, parameter, public :: at_shelf_ice_enthalpy = 27
  integer, parameter, public :: at_shelf_salt = 28
  integer, parameter, public :: at_shelf_heat = 29
  integer, parameter, public :: at_top_SA = 30
  integer, parameter, public :: at_salinity_ratio = 31
  integer, parameter, public :: at_salinity_offset = 32
  integer, parameter, public :: at_friction_velocity = 33
  integer, parameter, public :: at_reach = 34
  integer, parameter, public :: at_sizes = 35
  integer, parameter, public :: at_memory = 36
  integer, parameter, public :: at_dissipation = 37
  integer, parameter, public :: at_rho = 38
  integer, parameter, public :: at_rho_bulk = 39
  integer, parameter, public :: at_t = 40
  integer, parameter, public :: at_saturation_fraction = 41
  integer, parameter, public :: at_d_dSA = 42
  integer, parameter, public :: at_d_dP = 43
  integer, parameter, public :: at_h_pot_ice = 44
  integer, parameter, public :: at_h_bulk = 45
  integer, parameter, public :: slot_count = 45
  integer, parameter, public :: role_read = 1
  integer, parameter, public :: role_changed = 2
  integer, parameter, public :: role_written = 3
  integer, parameter, public :: role_by_level = 4
  integer, parameter, public :: role_mask = 5
  integer, parameter, public :: role_by_column = 6
  integer, parameter, public :: role_table = 7
  integer, parameter, public :: role_result_map = 8
  integer, parameter, public :: role_classes = 9
  integer, parameter, public :: method_exact = 0
  integer, parameter, public :: method_poly = 1
  integer, parameter, public :: totals_none = 0
  integer, parameter, public :: totals_summed = 1
  integer, parameter, public :: top_first = 0
  integer, parameter, public :: top_last = 1
  integer, parameter, public :: mode_brine = 0
  integer, parameter, public :: mode_heat_only = 1
  integer, parameter, public :: mode_surface = 2
  integer, parameter, public :: check_all = 0
  integer, parameter, public :: check_cold = 1
  integer, parameter, public :: maps_new = 0
  integer, parameter, public :: maps_summed = 1
  integer, parameter, public :: stage_both = 0
  integer, parameter, public :: stage_check = 1
  integer, parameter, public :: stage_move = 2
  integer, parameter, public :: temperature_conservative = 0
  integer, parameter, public :: temperature_potential = 1
  integer, parameter, public :: salinity_absolute = 0
  integer, parameter, public :: salinity_practical = 1
  integer, parameter, public :: pressure_dbar = 0
  integer, parameter, public :: pressure_Pa = 1
  integer, parameter, public :: pressure_depth = 2
  integer, parameter, public :: pressure_height = 3
  integer, parameter, public :: layers_mass = 0
  integer, parameter, public :: layers_thickness = 1
  integer, parameter, public :: law_rees_jones_wells = 0
  integer, parameter, public :: law_svensson_omstedt = 1
  integer, parameter, public :: law_smedsrud_jenkins = 2
  integer, parameter, public :: collisions_disc = 0
  integer, parameter, public :: collisions_sphere = 1

  type, bind(c), public :: how_t
    integer(i8) :: operation = 0, axes = 0
    integer(i8) :: extent(max_rank) = 1
    integer(i8) :: method = 0
    integer(i8) :: vertical_axis = 0  ! counted from 1
    integer(i8) :: totals = 0
    integer(i8) :: top = 0  ! the shallowest index
    integer(i8) :: mode = 0
    real(dp) :: melt_depth = 10.0_dp  ! metres of that layer
    real(dp) :: dt = 0.0_dp  ! seconds
    real(dp) :: heat_of_fusion = 0.0_dp  ! J/kg that the ice lacks; with 0, as TEOS-10 has it
    real(dp) :: ice_salinity = 0.0_dp  ! in the host's unit
    real(dp) :: max_fraction = 1.0_dp  ! of a cell's mass, frozen in one call
    integer(i8) :: check = 0  ! the cells that are checked
    integer(i8) :: maps = 0  ! whether results by column add to what is there
    integer(i8) :: stage = 0  ! ranks agree between the two
    integer(i8) :: classes = 0
    real(dp) :: withheld = 0.0_dp  ! the part of the host's cooling that is left for later substeps
    integer(i8) :: temperature = 0  ! host
    integer(i8) :: salinity = 0  ! host
    integer(i8) :: pressure = 0  ! host
    integer(i8) :: layers = 0  ! host
    real(dp) :: density = 0.0_dp  ! host
    real(dp) :: heat_capacity = 0.0_dp  ! host
    real(dp) :: aspect_ratio = 0.0_dp  ! crystals
    real(dp) :: thickness = 0.0_dp  ! crystals
    real(dp) :: water_density = 0.0_dp  ! crystals
    real(dp) :: ice_density = 0.0_dp  ! crystals
    real(dp) :: viscosity = 0.0_dp  ! crystals
    real(dp) :: shields = 0.0_dp  ! crystals
    integer(i8) :: law = 0  ! growth
    real(dp) :: nusselt = 0.0_dp  ! growth
    real(dp) :: salt_factor = 0.0_dp  ! growth
    real(dp) :: dissipation = 0.0_dp  ! growth
    real(dp) :: max_number = 0.0_dp  ! growth
    integer(i8) :: collisions = 0  ! growth
    real(dp) :: seed = 0.0_dp  ! growth
    real(dp) :: seed_radius = 0.0_dp  ! growth
  end type how_t

  ! Filled by the operations on a host's tile, which leave the outputs of dry and invalid cells alone.
  type, bind(c), public :: tally_t
    integer(i8) :: wet_cells = 0, ice_cells = 0, negative_salinity_cells = 0, invalid_cells = 0
    integer(i8) :: fault = 0                    ! why nothing was done; it was met at first_invalid
    integer(i8) :: first_invalid(max_rank) = 0  ! from 0, on the job's axes
    integer(i8) :: sums(limb_count, sum_melted) = 0
  end type tally_t

  ! A host's array of any type, rank and strides.
  type, bind(c), public :: view_t
    integer(i8) :: address = 0, element = no_element, rank = 0
    integer(i8) :: extent(view_rank) = 0  ! -1 on the last axis of an assumed-size array
    integer(i8) :: stride(view_rank) = 0  ! bytes
  end type view_t

  ! Arrays are described, never copied. Each has a slot, and the size classes have those after slot_count.
  type, public :: job_t
    type(how_t) :: how
    integer(i8), allocatable :: address(:)    ! of the first cell
    integer(i8), allocatable :: element(:)    ! no_element if the array is absent
    integer(i8), allocatable :: stride(:, :)  ! (axis, slot), in bytes; 0 repeats
  end type job_t

  ! Changes with anything above, so that parts from different releases find each other out.
  integer, parameter, public :: layout = 1658641283
  public :: dp, i8, begin_job

contains

  subroutine begin_job(job, slots)
    type(job_t), intent(out) :: job
    integer, intent(in) :: slots
    allocate (job%address(slots), job%element(slots), job%stride(max_rank, slots), source=0_i8)
  end subroutine begin_job
end module frazil_job
