! The config's blocks host, rise and growth. A number that the config may leave out is 0 for that.
! Made by `python -m fortran_shim.generator`: do not edit.
module frazil_config
  use frazil_job, only: dp
  use frazil_requests, only: request_t
  use frazil_settings
  implicit none (type, external)
  private
  public :: read_host, read_crystals, read_growth

  type, public :: frazil_host
    character(24) :: temperature = "conservative"
    character(24) :: salinity = "absolute"
    character(24) :: pressure = "dbar"
    character(24) :: layers = "mass"
    real(dp) :: density = 0.0_dp
    real(dp) :: heat_capacity = 0.0_dp
  end type frazil_host

  type, public :: frazil_crystals
    real(dp) :: aspect_ratio = 0.02_dp
    real(dp) :: thickness = 0.0_dp
    real(dp) :: water_density = 1028.0_dp
    real(dp) :: ice_density = 917.0_dp
    real(dp) :: viscosity = 1.95e-06_dp
    real(dp) :: shields = 0.0_dp
    real(dp), allocatable :: radius(:)  ! by class
    real(dp), allocatable :: velocity(:)  ! by class
    real(dp), allocatable :: share(:)  ! by class
  end type frazil_crystals

  type, public :: frazil_growth
    character(24) :: law = "rees_jones_wells"
    real(dp) :: nusselt = 1.0_dp
    real(dp) :: salt_factor = 0.0_dp
    real(dp) :: dissipation = 7.4e-06_dp
    real(dp) :: max_number = 1000.0_dp
    character(24) :: collisions = "disc"
    real(dp) :: seed = 1e-08_dp
    real(dp) :: seed_radius = 0.0_dp
  end type frazil_growth


contains

  subroutine read_host(request, given)
    type(request_t), intent(inout), target :: request
    type(frazil_host), intent(in), optional :: given
    type(frazil_host) :: host
    if (present(given)) host = given
    call choose(request, "host%temperature", host%temperature, [character(24) :: "conservative", "potential"], &
        request%job%how%temperature)
    call choose(request, "host%salinity", host%salinity, [character(24) :: "absolute", "practical"], &
        request%job%how%salinity)
    call choose(request, "host%pressure", host%pressure, [character(24) :: "dbar", "Pa", "depth", "height"], &
        request%job%how%pressure)
    call choose(request, "host%layers", host%layers, [character(24) :: "mass", "thickness"], request%job%how%layers)
    call read_key(request, "host%density", host%density, 900.0_dp, 1300.0_dp, "from 900 to 1300", .true., &
        request%job%how%density)
    call read_key(request, "host%heat_capacity", host%heat_capacity, 3000.0_dp, 5000.0_dp, "from 3000 to 5000", .true., &
        request%job%how%heat_capacity)
  end subroutine read_host

  subroutine read_crystals(request, given)
    type(request_t), intent(inout), target :: request
    type(frazil_crystals), intent(in), optional :: given
    type(frazil_crystals) :: crystals
    if (present(given)) crystals = given
    call read_key(request, "crystals%aspect_ratio", crystals%aspect_ratio, 1e-300_dp, 1.0_dp, "above 0 and at most 1", &
        .false., request%job%how%aspect_ratio)
    call read_key(request, "crystals%thickness", crystals%thickness, 1e-300_dp, 0.1_dp, "above 0 and at most 0.1", &
        .true., request%job%how%thickness)
    call read_key(request, "crystals%water_density", crystals%water_density, 990.0_dp, 1200.0_dp, "from 990 to 1200", &
        .false., request%job%how%water_density)
    call read_key(request, "crystals%ice_density", crystals%ice_density, 800.0_dp, 950.0_dp, "from 800 to 950", .false., &
        request%job%how%ice_density)
    call read_key(request, "crystals%viscosity", crystals%viscosity, 1e-07_dp, 0.0001_dp, "from 1e-07 to 0.0001", &
        .false., request%job%how%viscosity)
    call read_key(request, "crystals%shields", crystals%shields, 1e-300_dp, 10.0_dp, "above 0 and at most 10", .true., &
        request%job%how%shields)
    call add_sizes(request, crystals%radius, crystals%velocity, crystals%share, 0.0005_dp, [1.0_dp, 1.0_dp, 1e+300_dp])
  end subroutine read_crystals

  subroutine read_growth(request, given)
    type(request_t), intent(inout), target :: request
    type(frazil_growth), intent(in), optional :: given
    type(frazil_growth) :: growth
    if (present(given)) growth = given
    call choose(request, "growth%law", growth%law, [character(24) :: "rees_jones_wells", "svensson_omstedt", &
        "smedsrud_jenkins"], request%job%how%law)
    call read_key(request, "growth%nusselt", growth%nusselt, 1e-300_dp, 100.0_dp, "above 0 and at most 100", .false., &
        request%job%how%nusselt)
    call read_key(request, "growth%salt_factor", growth%salt_factor, 0.0_dp, 10000.0_dp, "from 0 to 10000", .false., &
        request%job%how%salt_factor)
    call read_key(request, "growth%dissipation", growth%dissipation, 0.0_dp, 1000.0_dp, "from 0 to 1000", .false., &
        request%job%how%dissipation)
    call read_key(request, "growth%max_number", growth%max_number, 0.0_dp, 1000000000000.0_dp, "from 0 to 1e+12", &
        .false., request%job%how%max_number)
    call choose(request, "growth%collisions", growth%collisions, [character(24) :: "disc", "sphere"], &
        request%job%how%collisions)
    call read_key(request, "growth%seed", growth%seed, 0.0_dp, 0.01_dp, "from 0 to 0.01", .false., request%job%how%seed)
    call read_key(request, "growth%seed_radius", growth%seed_radius, 1e-300_dp, 1.0_dp, "above 0 and at most 1", .true., &
        request%job%how%seed_radius)
  end subroutine read_growth
end module frazil_config
