! The Python FrazilComponent, driven from a Fortran host on the host's own memory.
!
! Fields have rank 1 to 4 and any strides, and are real64 or real32; they are never copied. A mask is logical,
! integer or real. `status` is 0 for success; otherwise `message` says what is wrong. Nothing stops the host.
! Each routine hands its arguments, by name, to its namesake in frazil_coupler/hosts/fortran/instance.py.
module frazil_shim
  use, intrinsic :: iso_c_binding, only: c_char, c_int, c_null_char
  use, intrinsic :: iso_fortran_env, only: int8, int64, real64
  use frazil_constants, only: frazil_cp0 => cp0
  use frazil_descriptors, only: needed, number, view
  use frazil_job, only: frazil_error, frazil_invalid_cells, frazil_no_comm, frazil_saved_maps, frazil_success, layout, &
                        text_length, view_t
  implicit none (type, external)
  private
  public :: frazil_component, frazil_totals, frazil_report
  public :: frazil_cp0, frazil_success, frazil_error, frazil_invalid_cells, frazil_no_comm, frazil_saved_maps

  ! The last step's exact sums over the valid wet cells of all ranks.
  type :: frazil_totals
    real(real64) :: ice_mass = 0, salt = 0               ! kg
    real(real64) :: enthalpy = 0                         ! J
    real(real64) :: frozen = 0, melted = 0               ! kg
    real(real64) :: freezing_rate = 0, melting_rate = 0  ! kg/s
    integer(int64) :: wet_cells = 0, ice_cells = 0, negative_salinity_cells = 0, invalid_cells = 0
  end type frazil_totals

  ! What the last step, rise or export met on this rank.
  type :: frazil_report
    integer(int64) :: wet_cells = 0, ice_cells = 0, negative_salinity_cells = 0, invalid_cells = 0
    integer :: first_invalid(3) = 0  ! counted from 1, halos included; 0 if there is none
    integer :: first_invalid_4 = 0   ! its fourth index
  end type frazil_report

  type :: frazil_component
    private
    integer(c_int) :: handle = 0
  contains
    procedure :: init => component_init
    procedure :: totals => component_totals
    procedure :: report => component_report
    procedure :: rise_velocities => component_rise_velocities
    procedure :: save => component_save
    procedure :: restore => component_restore
    procedure :: finalize => component_finalize
    include "generated/bindings.inc"
  end type frazil_component

  interface
    integer(c_int) function call_python(operation, handle, views, count, message) bind(c, name="frazil_call_python")
      import :: c_char, c_int, text_length, view_t
      implicit none (type, external)
      ! allow(assumed-size)
      character(kind=c_char), intent(in) :: operation(*)
      integer(c_int), intent(in), value :: handle, count
      type(view_t), intent(in) :: views(count)
      character(kind=c_char), intent(out) :: message(text_length)
    end function call_python
  end interface

contains

  include "generated/routines.inc"

  ! Collective. The grid's arrays are copied, so they may be temporaries; each has the fields' shape, or is a
  ! scalar, a profile or a map. A component that was in use is finalized first.
  subroutine component_init(self, config, comm, p, status, mask, halo, message, cell_mass, area, vertical_axis, top, &
                            shelf_fraction, latitude, longitude, first_level, last_level)
    class(frazil_component), intent(inout) :: self
    character(*), intent(in) :: config  ! the path of a YAML file; blank for the defaults
    integer, intent(in) :: comm         ! comm%MPI_VAL under mpi_f08
    type(*), intent(in), target :: p(..)
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: mask(..)
    type(*), intent(in), target, optional :: halo(..)  ! a width for each axis; or (2, rank): low and high
    character(*), intent(out), optional :: message
    type(*), intent(in), target, optional :: cell_mass(..), area(..)  ! kg/m2; m2
    integer, intent(in), target, optional :: vertical_axis
    character(*), intent(in), optional :: top  ! "first", the default, or "last": the shallowest index
    type(*), intent(in), target, optional :: shelf_fraction(..), latitude(..), longitude(..)
    type(*), intent(in), target, optional :: first_level(..), last_level(..)  ! maps of each column's wet indices
    integer(int8), allocatable, target :: path(:), shallowest(:)
    integer(c_int), target :: version, handle

    call self%finalize(status)
    path = transfer(config, [0_int8], len(config))
    shallowest = transfer("first", [0_int8])
    if (present(top)) shallowest = transfer(top, [0_int8], len(top))
    version = layout  ! a host built from these sources may outlive the installed package
    handle = 0
    call ask(frazil_component(comm), "init layout handle config halo vertical_axis top p mask cell_mass area " &
              // "shelf_fraction latitude longitude first_level last_level", &
              [view(version), view(handle), view(path), view(halo), number(vertical_axis), view(shallowest), &
              needed(p), view(mask), view(cell_mass), view(area), view(shelf_fraction), view(latitude), view(longitude), &
              view(first_level), view(last_level)], status, message)
    self%handle = handle
  end subroutine component_init

  ! Collective.
  subroutine component_totals(self, totals, status, message)
    class(frazil_component), intent(in) :: self
    type(frazil_totals), intent(out) :: totals
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    real(real64), target :: sums(7)
    integer(int64), target :: counts(4)

    call ask(self, "totals sums counts", [view(sums), view(counts)], status, message)
    if (status /= frazil_success) return
    totals = frazil_totals(sums(1), sums(2), sums(3), sums(4), sums(5), sums(6), sums(7), &
                           counts(1), counts(2), counts(3), counts(4))
  end subroutine component_totals

  subroutine component_report(self, report, status, message)
    class(frazil_component), intent(in) :: self
    type(frazil_report), intent(out) :: report
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    integer(int64), target :: counts(4)
    integer, target :: first_invalid(4)

    call ask(self, "report counts first_invalid", [view(counts), view(first_invalid)], status, message)
    if (status == frazil_success) report = frazil_report(counts(1), counts(2), counts(3), counts(4), first_invalid(:3), &
                                                         first_invalid(4))
  end subroutine component_report

  ! In m/s, one for each size class.
  subroutine component_rise_velocities(self, velocities, status, message)
    class(frazil_component), intent(in) :: self
    real(real64), allocatable, intent(out), target :: velocities(:)
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    integer, target :: classes

    classes = 0
    call ask(self, "rise_velocities classes", [view(classes)], status, message)
    allocate (velocities(classes))
    if (status == frazil_success) call ask(self, "rise_velocities velocities", [view(velocities)], status, message)
  end subroutine component_rise_velocities

  ! The sums of export and the memory of grow, for the host's restart file. Not collective.
  subroutine component_save(self, sums, interval, format_version, status, message, memory)
    class(frazil_component), intent(in) :: self
    type(*), intent(inout), target :: sums(..)     ! real64: a map, with a last axis of frazil_saved_maps
    real(real64), intent(out), target :: interval  ! s
    integer, intent(out), target :: format_version
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(inout), target, optional :: memory(..)  ! real64, like the fields; a host that calls grow needs it

    interval = 0
    format_version = 0
    call ask(self, "save sums interval format_version memory", [needed(sums), number(interval), &
             number(format_version), view(memory)], status, message)
  end subroutine component_save

  ! Goes on from what `save` gave, cut to this rank's tile if the tiles have changed. Collective.
  subroutine component_restore(self, sums, interval, format_version, status, message, memory)
    class(frazil_component), intent(inout) :: self
    type(*), intent(in), target :: sums(..)
    real(real64), intent(in), target :: interval
    integer, intent(in), target :: format_version
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(in), target, optional :: memory(..)

    call ask(self, "restore sums interval format_version memory", [needed(sums), number(interval), &
             number(format_version), view(memory)], status, message)
  end subroutine component_restore

  ! Frees the component, if there is one. MPI is the host's to finalize.
  subroutine component_finalize(self, status, message)
    class(frazil_component), intent(inout) :: self
    integer, intent(out) :: status
    character(*), intent(out), optional :: message

    status = frazil_success
    if (present(message)) message = ""
    if (self%handle /= 0) call ask(self, "finalize", [view_t ::], status, message)
    self%handle = 0
  end subroutine component_finalize

  ! `operation` is a routine's name, followed by those of the views. For init, the handle is the communicator.
  subroutine ask(self, operation, views, status, message)
    class(frazil_component), intent(in) :: self
    character(*), intent(in) :: operation
    type(view_t), intent(in) :: views(:)
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    character(text_length, c_char) :: text

    if (self%handle /= 0 .or. index(operation, "init ") == 1) then
      status = call_python(operation // c_null_char, self%handle, views, size(views), text)
    else
      status = frazil_error
      text = "call init before " // operation(:index(operation, " ") - 1) // ": this component is not initialized." &
             // c_null_char
    end if
    if (present(message)) message = text(:index(text, c_null_char) - 1)
  end subroutine ask
end module frazil_shim
