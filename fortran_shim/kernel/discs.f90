! The size classes: how fast discs of frazil rise, grow, melt and chip each other.
! After Jenkins and Bombosch (1995), Svensson and Omstedt (1994), Smedsrud and Jenkins (2004), Rees Jones and Wells (2018).
module frazil_discs
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_null_ptr
  use frazil_constants, only: GRAVITY, KAPPA
  use frazil_job, only: at_sizes, collisions_sphere, dp, how_t, job_t, law_rees_jones_wells, law_smedsrud_jenkins
  implicit none (type, external)
  private
  public :: discs_t, rates_t, transfer_t, read_discs, find_rates, thickness_of

  type :: discs_t
    real(dp), allocatable :: radius(:), velocity(:), share(:)  ! m; m/s; the weight in new ice
    real(dp), allocatable :: critical(:)                       ! m2/s2: at this friction velocity squared, none settles
  end type discs_t

  ! Crystals pass to the next class at the rate that keeps their number: up in freezing, down in melting.
  type :: transfer_t
    integer :: direction
    real(dp), allocatable :: g(:)        ! 1/s: the relative change of a crystal's mass, at a drive of 1
    real(dp), allocatable :: leaving(:)  ! 1/s: the part of a class that leaves it; -g where it grows in place
    real(dp), allocatable :: gain(:)     ! a crystal's mass in the next class over that in this one
  end type transfer_t

  type :: rates_t
    type(transfer_t) :: freezing, melting
    real(dp) :: max_number                 ! per m3
    real(dp), allocatable :: number(:)     ! crystals per m3, at a mass fraction of 1
    real(dp), allocatable :: chipping(:)   ! m2: pi a^2 m_1 / m; 0 for the first class, which the chips join
    real(dp), allocatable :: shear(:)      ! s: the square of the turbulent velocity, over the dissipation
    real(dp), allocatable :: velocity(:), share(:)
  end type rates_t

  real(dp), parameter :: pi = 3.141592653589793_dp

contains

  subroutine read_discs(job, discs)
    type(job_t), intent(in) :: job
    type(discs_t), intent(out) :: discs
    real(dp), pointer :: sizes(:, :)
    integer :: k

    call c_f_pointer(transfer(job%address(at_sizes), c_null_ptr), sizes, [3, int(job%how%classes)])
    allocate (discs%radius(size(sizes, 2)), source=sizes(1, :))
    allocate (discs%velocity(size(sizes, 2)), source=sizes(2, :))
    allocate (discs%share(size(sizes, 2)), source=sizes(3, :))
    allocate (discs%critical(size(sizes, 2)), source=0.0_dp)
    do k = 1, size(discs%radius)
      if (discs%velocity(k) < 0) discs%velocity(k) = disc_velocity(job%how, discs%radius(k))
      discs%critical(k) = job%how%shields * reduced_gravity(job%how) * sphere_radius(job%how, discs%radius(k))
    end do
  end subroutine read_discs

  pure real(dp) function reduced_gravity(how)
    type(how_t), intent(in) :: how

    reduced_gravity = GRAVITY * (1 - how%ice_density / how%water_density)
  end function reduced_gravity

  elemental real(dp) function thickness_of(how, radius)
    type(how_t), intent(in) :: how
    real(dp), intent(in) :: radius

    thickness_of = merge(how%thickness, 2 * how%aspect_ratio * radius, how%thickness > 0)
  end function thickness_of

  ! Of a sphere with the disc's volume.
  elemental real(dp) function sphere_radius(how, radius)
    type(how_t), intent(in) :: how
    real(dp), intent(in) :: radius

    sphere_radius = (3 * radius**2 * thickness_of(how, radius) / 4)**(1 / 3.0_dp)
  end function sphere_radius

  ! Buoyancy against drag: a quadratic in log10 of the Reynolds number, with no root for the smallest discs.
  pure real(dp) function disc_velocity(how, radius)
    type(how_t), intent(in) :: how
    real(dp), intent(in) :: radius
    real(dp), parameter :: square = 0.111_dp, linear = 2 - 0.892_dp
    real(dp) :: aspect_ratio, constant

    aspect_ratio = merge(how%thickness / (2 * radius), how%aspect_ratio, how%thickness > 0)
    constant = 1.386_dp - (log10(((16 * reduced_gravity(how)) * aspect_ratio) / how%viscosity**2) + 3 * log10(radius))
    disc_velocity = 0
    if (linear * linear < (4 * square) * constant) return
    disc_velocity = (10.0_dp**((sqrt(linear * linear - (4 * square) * constant) - linear) / (2 * square)) * how%viscosity) &
                    / (2 * radius)
  end function disc_velocity

  subroutine find_rates(job, rates)
    type(job_t), intent(in) :: job
    type(rates_t), intent(out) :: rates
    real(dp), dimension(job%how%classes) :: H, mass, f, per_f, a
    type(discs_t) :: discs

    call read_discs(job, discs)
    associate (how => job%how, r => discs%radius)
      H = thickness_of(how, r)
      mass = how%ice_density * pi * r**2 * H
      per_f = 2 * how%nusselt * how%water_density * KAPPA / (how%ice_density * r * H)
      f = 1
      if (how%law == law_rees_jones_wells) f = 1 / (0.9008_dp - 0.2634_dp * log(H / r / 2))
      if (how%law == law_smedsrud_jenkins) f = H / r
      call find_transfer(1, f * per_f, mass, rates%freezing)
      call find_transfer(-1, (f + merge(1, 0, how%law == law_smedsrud_jenkins)) * per_f, mass, rates%melting)
      a = merge(sphere_radius(how, r), r, how%collisions == collisions_sphere)
      rates%max_number = how%max_number
      allocate (rates%number(size(r)), source=how%water_density / mass)
      allocate (rates%chipping(size(r)), source=pi * a**2 * mass(1) / mass)
      rates%chipping(1) = 0
      allocate (rates%shear(size(r)), source=4 * a**2 / (15 * how%viscosity))
      allocate (rates%share(size(r)), source=discs%share / sum(discs%share))
      if (how%seed_radius > 0) rates%share(:) = seed_shares(how%seed_radius, r, merge(-2, -3, how%thickness > 0))
    end associate
    call move_alloc(discs%velocity, rates%velocity)
  end subroutine find_rates

  ! The two classes around the seed's radius share it, so that both its mass and its number are right.
  pure function seed_shares(seed, radius, power) result(share)
    real(dp), intent(in) :: seed, radius(:)
    integer, intent(in) :: power  ! of the radius, in the number of crystals that make a kg
    real(dp) :: share(size(radius)), larger(size(radius) - 1)

    associate (low => radius(:size(larger))**power, high => radius(2:)**power)
      larger = min(max((seed**power - low) / (high - low), 0.0_dp), 1.0_dp)
    end associate
    share = [1.0_dp, larger] - [larger, 0.0_dp]
  end function seed_shares

  subroutine find_transfer(direction, g, mass, way)
    integer, intent(in) :: direction
    real(dp), intent(in) :: g(:), mass(:)
    type(transfer_t), intent(out) :: way
    integer :: k

    way%direction = direction
    allocate (way%g(size(g)), source=g)
    allocate (way%leaving(size(g)), source=-direction * g)
    allocate (way%gain(size(g)), source=0.0_dp)
    do k = max(1, 1 - direction), min(size(g), size(g) - direction)
      way%leaving(k) = g(k) * mass(k) / abs(mass(k + direction) - mass(k))
      way%gain(k) = mass(k + direction) / mass(k)
    end do
  end subroutine find_transfer
end module frazil_discs
