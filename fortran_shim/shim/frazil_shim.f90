! The Python FrazilComponent, driven from a Fortran host on the host's own memory.
!
! Fields have rank 1 to 3 and any strides, and are real64 or real32; they are never copied. A mask is logical,
! integer or real. `status` is 0 for success; otherwise `message` says what is wrong. Nothing stops the host.
! Each routine hands its arguments, in order, to its namesake in frazil_coupler/hosts/fortran_instance.py.
module frazil_shim
  use, intrinsic :: iso_c_binding, only: c_char, c_int, c_null_char
  use, intrinsic :: iso_fortran_env, only: int8, int64, real64
  use frazil_constants, only: frazil_cp0 => cp0
  use frazil_views, only: frazil_error, frazil_invalid_cells, frazil_success, needed, view, view_t
  implicit none (type, external)
  private
  public :: frazil_component, frazil_totals, frazil_report
  public :: frazil_cp0, frazil_success, frazil_error, frazil_invalid_cells

  integer, parameter, public :: frazil_no_comm = -huge(0_c_int)  ! for a host without MPI
  integer, parameter, public :: frazil_saved_maps = 11           ! the last extent of `sums` in save and restore

  integer, parameter :: text_length = 2048
  integer, parameter :: protocol = 1  ! a host built from these sources may outlive the installed package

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
  end type frazil_report

  type :: frazil_component
    private
    integer(c_int) :: handle = 0
  contains
    procedure :: init => component_init
    procedure :: update => component_update
    procedure :: step => component_step
    procedure :: totals => component_totals
    procedure :: report => component_report
    procedure :: rise => component_rise
    procedure :: rise_velocities => component_rise_velocities
    procedure :: export => component_export
    procedure :: collect => component_collect
    procedure :: save => component_save
    procedure :: restore => component_restore
    procedure :: finalize => component_finalize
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

  ! Collective. The grid's arrays are copied, so they may be temporaries; each has the fields' shape, or is a
  ! scalar, a profile or a map. A component that was in use is finalized first.
  subroutine component_init(self, config, comm, p, status, mask, halo, message, cell_mass, area, vertical_axis, top, &
                            shelf_fraction, latitude, longitude)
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
    integer(int8), allocatable, target :: path(:), shallowest(:)
    integer(c_int), target :: version, handle

    call self%finalize(status)
    path = transfer(config, [0_int8], len(config))
    shallowest = transfer("first", [0_int8])
    if (present(top)) shallowest = transfer(top, [0_int8], len(top))
    version = protocol
    handle = 0
    call send("init", comm, [view(version), view(handle), view(path), view(halo), view(vertical_axis), view(shallowest), &
              needed(p), view(mask), view(cell_mass), view(area), view(shelf_fraction), view(latitude), view(longitude)], &
              status, message)
    self%handle = handle
  end subroutine component_init

  ! New copies of the grid's arrays, when the host's levels or ice shelves move. Not collective.
  subroutine component_update(self, status, p, mask, cell_mass, shelf_fraction, message)
    class(frazil_component), intent(inout) :: self
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: p(..), mask(..), cell_mass(..), shelf_fraction(..)
    character(*), intent(out), optional :: message

    call ask(self, "update", [view(p), view(mask), view(cell_mass), view(shelf_fraction)], status, message)
  end subroutine component_update

  ! Phase two: brings every wet cell of the interior to equilibrium.
  ! Here and in rise and export, p, mask and cell_mass are read in place, for this call, and replace init's copy.
  subroutine component_step(self, SA_bulk, h_pot_bulk, w_Ih, SA, CT, dt, status, message, p, mask, cell_mass)
    class(frazil_component), intent(inout) :: self
    type(*), intent(in), target :: SA_bulk(..), h_pot_bulk(..)  ! g/kg; J/kg
    type(*), intent(inout), target :: w_Ih(..), SA(..), CT(..)
    type(*), intent(in), target :: dt(..)                       ! s
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(in), target, optional :: p(..), mask(..), cell_mass(..)

    call ask(self, "step", [needed(SA_bulk), needed(h_pot_bulk), needed(w_Ih), needed(SA), needed(CT), needed(dt), &
             view(p), view(mask), view(cell_mass)], status, message)
  end subroutine component_step

  ! Collective.
  subroutine component_totals(self, totals, status, message)
    class(frazil_component), intent(in) :: self
    type(frazil_totals), intent(out) :: totals
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    real(real64), target :: sums(7)
    integer(int64), target :: counts(4)

    call ask(self, "totals", [view(sums), view(counts)], status, message)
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
    integer, target :: first_invalid(3)

    call ask(self, "report", [view(counts), view(first_invalid)], status, message)
    if (status == frazil_success) report = frazil_report(counts(1), counts(2), counts(3), counts(4), first_invalid)
  end subroutine component_report

  ! For phase one: the ice floats up for dt seconds. The results by column are this call's deposit.
  subroutine component_rise(self, SA_bulk, h_pot_bulk, w_Ih, dt, status, message, w_classes, &
                            ice_mass, ice_enthalpy, salt, heat, p, mask, cell_mass)
    class(frazil_component), intent(inout) :: self
    type(*), intent(inout), target :: SA_bulk(..), h_pot_bulk(..), w_Ih(..)
    type(*), intent(in), target :: dt(..)
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(inout), target, optional :: w_classes(..)                   ! like w_Ih, with a last axis of classes
    type(*), intent(inout), target, optional :: ice_mass(..), ice_enthalpy(..)  ! kg/m2 and J/m2 deposited
    type(*), intent(inout), target, optional :: salt(..), heat(..)              ! kg/m2 and J/m2 that the column gained
    type(*), intent(in), target, optional :: p(..), mask(..), cell_mass(..)

    call ask(self, "rise", [needed(SA_bulk), needed(h_pot_bulk), needed(w_Ih), needed(dt), view(w_classes), view(ice_mass), &
             view(ice_enthalpy), view(salt), view(heat), view(p), view(mask), view(cell_mass)], status, message)
  end subroutine component_rise

  ! In m/s, one for each size class.
  subroutine component_rise_velocities(self, velocities, status, message)
    class(frazil_component), intent(in) :: self
    real(real64), allocatable, intent(out), target :: velocities(:)
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    integer, target :: classes

    classes = 0
    call ask(self, "rise_velocities", [view(classes), view_t()], status, message)
    allocate (velocities(classes))
    if (status == frazil_success) call ask(self, "rise_velocities", [view(classes), view(velocities)], status, message)
  end subroutine component_rise_velocities

  ! For a host that carries no ice: removes supercooling, and adds the ice to what `collect` gives.
  subroutine component_export(self, SA, CT, dt, status, message, dSA_dt, dCT_dt, water, p, mask, cell_mass)
    class(frazil_component), intent(inout) :: self
    type(*), intent(inout), target :: SA(..), CT(..)  ! changed, unless there are tendencies
    type(*), intent(in), target :: dt(..)
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(inout), target, optional :: dSA_dt(..), dCT_dt(..)  ! per s; both or neither
    type(*), intent(inout), target, optional :: water(..)               ! kg/m2 gained; per s with tendencies
    type(*), intent(in), target, optional :: p(..), mask(..), cell_mass(..)

    call ask(self, "export", [needed(SA), needed(CT), needed(dt), view(dSA_dt), view(dCT_dt), view(water), &
             view(p), view(mask), view(cell_mass)], status, message)
  end subroutine component_export

  ! What export has summed, by column, in open water and under ice shelves. All the sums start anew. Not collective.
  subroutine component_collect(self, status, message, ice_mass, ice_enthalpy, salt, heat, shelf_ice_mass, &
                               shelf_ice_enthalpy, shelf_salt, shelf_heat, Fioo_q, t_freezing, interval)
    class(frazil_component), intent(inout) :: self
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(inout), target, optional :: ice_mass(..), ice_enthalpy(..), salt(..), heat(..)
    type(*), intent(inout), target, optional :: shelf_ice_mass(..), shelf_ice_enthalpy(..), shelf_salt(..), shelf_heat(..)
    type(*), intent(inout), target, optional :: Fioo_q(..), t_freezing(..)  ! W/m2; degC
    type(*), intent(inout), target, optional :: interval(..)                ! s; a scalar

    call ask(self, "collect", [view(ice_mass), view(ice_enthalpy), view(salt), view(heat), view(shelf_ice_mass), &
             view(shelf_ice_enthalpy), view(shelf_salt), view(shelf_heat), view(Fioo_q), view(t_freezing), &
             view(interval)], status, message)
  end subroutine component_collect

  ! The sums of export, for the host's restart file. Not collective.
  subroutine component_save(self, sums, interval, format_version, status, message)
    class(frazil_component), intent(in) :: self
    type(*), intent(inout), target :: sums(..)     ! real64: a map, with a last axis of frazil_saved_maps
    real(real64), intent(out), target :: interval  ! s
    integer, intent(out), target :: format_version
    integer, intent(out) :: status
    character(*), intent(out), optional :: message

    call ask(self, "save", [needed(sums), view(interval), view(format_version)], status, message)
  end subroutine component_save

  ! Goes on from what `save` gave, cut to this rank's tile if the tiles have changed. Collective.
  subroutine component_restore(self, sums, interval, format_version, status, message)
    class(frazil_component), intent(inout) :: self
    type(*), intent(in), target :: sums(..)
    real(real64), intent(in), target :: interval
    integer, intent(in), target :: format_version
    integer, intent(out) :: status
    character(*), intent(out), optional :: message

    call ask(self, "restore", [needed(sums), view(interval), view(format_version)], status, message)
  end subroutine component_restore

  ! Frees the component, if there is one. MPI is the host's to finalize.
  subroutine component_finalize(self, status, message)
    class(frazil_component), intent(inout) :: self
    integer, intent(out) :: status
    character(*), intent(out), optional :: message

    status = frazil_success
    if (present(message)) message = ""
    if (self%handle /= 0) call send("finalize", self%handle, [view_t ::], status, message)
    self%handle = 0
  end subroutine component_finalize

  subroutine ask(self, operation, views, status, message)
    class(frazil_component), intent(in) :: self
    character(*), intent(in) :: operation
    type(view_t), intent(in) :: views(:)
    integer, intent(out) :: status
    character(*), intent(out), optional :: message

    if (self%handle /= 0) then
      call send(operation, self%handle, views, status, message)
    else
      status = frazil_error
      if (present(message)) message = "call init before " // operation // ": this component is not initialized."
    end if
  end subroutine ask

  subroutine send(operation, handle, views, status, message)
    character(*), intent(in) :: operation
    integer(c_int), intent(in) :: handle
    type(view_t), intent(in) :: views(:)
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    character(text_length, c_char) :: text

    status = call_python(operation // c_null_char, handle, views, size(views), text)
    if (present(message)) message = text(:index(text, c_null_char) - 1)
  end subroutine send
end module frazil_shim
