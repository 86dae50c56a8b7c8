! What the kernel is asked to do, and what it reports. Arrays are described, never copied.
! frazil_coupler/engine/job.py mirrors these numbers and layouts.
module frazil_job
  use, intrinsic :: iso_c_binding, only: i8 => c_int64_t
  use frazil_constants, only: dp
  implicit none (type, external)
  private
  public :: dp, i8, field_t, job_t, tally_t

  integer, parameter, public :: max_rank = 16, max_fields = 16

  ! Operations. The functions read fields 1 to 3 and write 4 to 6, as many as they have; NaN where no answer is.
  integer, parameter, public :: op_step = 1, op_export = 2
  integer, parameter, public :: op_frazil = 3, op_frazil_in_situ = 4              ! (SA_bulk, h, p)
  integer, parameter, public :: op_t = 5, op_t_slopes = 6, op_ct = 7, op_ct_slopes = 8  ! (SA, p, air)
  integer, parameter, public :: op_h_ice = 9, op_h_ice_slopes = 10                ! (SA, p)
  integer, parameter, public :: op_sa_from_t = 11, op_sa_from_ct = 12             ! (temperature, p, air)

  integer, parameter, public :: method_exact = 0, method_poly = 1

  ! The fields of op_step. Mask, mass and area may be absent; without w_in, nothing is summed.
  integer, parameter, public :: at_sa = 1, at_h = 2, at_p = 3, at_sa_out = 4, at_ct_out = 5, at_w_out = 6
  integer, parameter, public :: at_mask = 7, at_mass = 8, at_w_in = 9, at_area = 10
  ! op_export has CT for h, and for w_out, optionally, the kg/m2 of water that each cell gains. It changes SA and
  ! CT in place; or, given tendency_dt, it leaves them alone and writes changes per second to the three outputs.
  integer, parameter, public :: at_ct = 2, at_water_out = 6
  ! Its results by column, each optional, with a stride of 0 on the vertical axis:
  integer, parameter, public :: at_ice_mass = 9        ! kg/m2 that left the top wet cell
  integer, parameter, public :: at_ice_enthalpy = 10   ! J/m2 that left with it
  integer, parameter, public :: at_salt = 11           ! kg/m2 that a column of fixed mass gained
  integer, parameter, public :: at_heat = 12           ! J/m2 likewise
  integer, parameter, public :: at_latent_heat = 13    ! J/m2 that making the ice from the top cell's water takes
  integer, parameter, public :: at_melt_potential = 14 ! J/m2 above freezing in the top layer
  integer, parameter, public :: at_top_sa = 15         ! g/kg in the top wet cell, from 0 to SA_MAX; NaN on land
  integer, parameter, public :: at_top_level = 16      ! dry cells above the top wet one; NaN on land

  ! Types of element. Outputs are real.
  integer, parameter, public :: no_element = 0, real64_element = 1, real32_element = 2
  integer, parameter, public :: int8_element = 3, int32_element = 4, int64_element = 5

  ! Exact sums are integers in base 2**32, in units of 2**-1074.
  integer, parameter, public :: limb_count = 68
  integer, parameter, public :: sum_ice = 1, sum_salt = 2, sum_enthalpy = 3, sum_frozen = 4, sum_melted = 5

  type, bind(c) :: field_t
    integer(i8) :: address = 0           ! of the first cell
    integer(i8) :: element = no_element
    integer(i8) :: stride(max_rank) = 0  ! bytes; 0 broadcasts
  end type field_t

  type, bind(c) :: job_t
    integer(i8) :: operation = op_step
    integer(i8) :: method = method_exact
    integer(i8) :: rank = 0
    integer(i8) :: vertical_axis = 0     ! op_export only, as are the next four
    integer(i8) :: top_is_last = 0
    integer(i8) :: heat_only = 0
    real(dp) :: melt_depth = 0           ! m
    real(dp) :: tendency_dt = 0          ! s
    integer(i8) :: extent(max_rank) = 1
    type(field_t) :: field(max_fields)
  end type job_t

  ! Filled by op_step and op_export, which leave the outputs of dry and invalid cells alone.
  type, bind(c) :: tally_t
    integer(i8) :: wet_cells = 0, ice_cells = 0, negative_salinity_cells = 0, invalid_cells = 0
    integer(i8) :: first_invalid(max_rank) = 0  ! from 0, on the job's axes
    integer(i8) :: sums(limb_count, sum_melted) = 0
  end type tally_t
end module frazil_job
