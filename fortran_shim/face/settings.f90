! Checks a caller's words, numbers and size classes, and puts them into the job.
module frazil_settings
  use, intrinsic :: iso_c_binding, only: c_loc
  use frazil_causes, only: growth_needs_discs, growth_needs_radii, radii_in_metres, receiver_needs_brine, seed_among_radii
  use frazil_constants, only: ASPECT_MAX, FUSION_MAX, FUSION_MIN, ICE_SALINITY_MAX, RADIUS_MIN, RADIUS_SLACK, &
                              SMALLEST_RADIUS_MAX, THICKNESS_MIN
  use frazil_discs, only: thickness_of
  use frazil_elements, only: number_at
  use frazil_job, only: at_sizes, dp, frazil_success, i8, law_rees_jones_wells, max_classes, mode_brine, no_element, &
                        real64_element, view_t
  use frazil_requests, only: refuse, request_t
  implicit none (type, external)
  private
  public :: choose, read_number, read_key, add_sizes, require_growth, require_receiver, is_finite

contains

  ! The number, from 0, of one of `words`, given in any letter case.
  subroutine choose(request, name, given, words, choice)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: name, words(:)
    character(*), intent(in), optional :: given
    integer(i8), intent(inout) :: choice
    character(100) :: known
    integer :: k

    if (.not. present(given)) return
    do k = 1, size(words)
      choice = k - 1
      if (given == words(k)) return
      if (lower_case(given) == lower_case(words(k))) return
    end do
    write (known, "(*(3a, :, ' or '))") ("'", trim(words(k)), "'", k = 1, size(words))
    call refuse(request, name // " is '" // trim(given) // "'. Give " // trim(known) // ".")
  end subroutine choose

  pure character(32) function lower_case(given) result(word)
    character(*), intent(in) :: given
    integer :: i

    word = adjustl(given)
    do i = 1, len_trim(word)
      if (word(i:i) >= "A" .and. word(i:i) <= "Z") word(i:i) = achar(iachar(word(i:i)) + iachar("a") - iachar("A"))
    end do
  end function lower_case

  ! A finite scalar of any numeric kind, 0 or more. `setting` keeps its value if the scalar is absent.
  subroutine read_number(request, name, scalar, positive, unit, setting)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: name, unit
    type(view_t), intent(in) :: scalar
    logical, intent(in) :: positive
    real(dp), intent(inout) :: setting

    if (scalar%element == no_element) return
    if (scalar%element > no_element .and. scalar%rank == 0 .and. scalar%address /= 0) then
      setting = number_at(scalar%address, scalar%element)
      if (is_finite(setting) .and. (setting > 0 .or. (setting >= 0 .and. .not. positive))) return
    end if
    if (positive) call refuse(request, name // " must be a positive number of " // unit // ".")
    call refuse(request, name // " must be 0 or more " // unit // ".")
  end subroutine read_number

  ! A number of one of the config's blocks. If it `may_be_absent`, 0 stands for that.
  subroutine read_key(request, name, value, low, high, limits, may_be_absent, setting)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: name, limits
    real(dp), intent(in) :: value, low, high
    logical, intent(in) :: may_be_absent
    real(dp), intent(out) :: setting

    setting = value
    if (is_finite(value) .and. ((value >= low .and. value <= high) .or. (may_be_absent .and. .not. abs(value) > 0))) return
    call refuse(request, name // " must be " // limits // ", in SI units.")
  end subroutine read_key

  ! Each of the three lists may be absent. A negative velocity asks for the disc law's.
  subroutine add_sizes(request, radius, velocity, share, usual_radius, highest)
    type(request_t), intent(inout), target :: request
    real(dp), allocatable, intent(in) :: radius(:), velocity(:), share(:)
    real(dp), intent(in) :: usual_radius, highest(3)
    integer :: counts(3), n, k

    counts = -1
    if (allocated(radius)) counts(1) = size(radius)
    if (allocated(velocity)) counts(2) = size(velocity)
    if (allocated(share)) counts(3) = size(share)
    n = max(maxval(counts(:2)), 1)
    if (any(counts /= n .and. counts /= -1)) then
      call refuse(request, "crystals%radius, %velocity and %share must each have one value for each class, or be left out.")
    end if
    if (request%status /= frazil_success) return
    allocate (request%sizes(3, n))
    request%sizes(:, :) = spread([merge(0.0_dp, usual_radius, allocated(velocity)), -1.0_dp, 1.0_dp], 2, n)
    if (allocated(radius)) request%sizes(1, :) = radius
    if (allocated(velocity)) request%sizes(2, :) = velocity
    if (allocated(share)) request%sizes(3, :) = share
    do k = 1, n
      associate (class => request%sizes(:, k))
        if (all(is_finite(class)) .and. all(class <= highest) .and. min(class(1), class(3)) >= 0 &
            .and. (class(1) > 0 .or. (class(2) >= 0 .and. .not. request%job%how%shields > 0))) cycle
      end associate
      call refuse(request, "each class of crystals needs a radius (m) or a velocity (m/s) of at most 1, and a share of 0 " &
                  // "or more. With shields it needs a radius.")
    end do
    if (.not. any(request%sizes(3, :) > 0)) call refuse(request, "give at least one class of crystals a share above 0.")
    if (request%status /= frazil_success) return
    associate (given => request%sizes(1, :))
      if (any(given > 0) .and. minval(given, given > 0) > SMALLEST_RADIUS_MAX) call refuse(request, radii_in_metres // ".")
    end associate
    request%job%how%classes = n
    request%job%address(at_sizes) = transfer(c_loc(request%sizes(1, 1)), 0_i8)
    request%job%element(at_sizes) = real64_element
  end subroutine add_sizes

  subroutine require_growth(request)
    type(request_t), intent(inout) :: request
    character(8) :: most

    if (request%status /= frazil_success) return
    associate (radius => request%sizes(1, :), how => request%job%how)
      if (size(radius) > max_classes) then
        write (most, "(i0)") max_classes
        call refuse(request, "growth takes at most " // trim(most) // " classes.")
      else if (radius(1) < RADIUS_MIN .or. any(radius(2:) <= radius(:size(radius) - 1))) then
        call refuse(request, growth_needs_radii // ".")
      else if (thickness_of(how, radius(1)) < THICKNESS_MIN .or. &
               (how%law == law_rees_jones_wells .and. thickness_of(how, radius(1)) > ASPECT_MAX * 2 * radius(1))) then
        call refuse(request, growth_needs_discs // ".")
      else if (how%seed_radius > 0 .and. (how%seed_radius < radius(1) / RADIUS_SLACK &
                                          .or. how%seed_radius > radius(size(radius)) * RADIUS_SLACK)) then
        call refuse(request, seed_among_radii // ".")
      end if
    end associate
  end subroutine require_growth

  subroutine require_receiver(request)
    type(request_t), intent(inout) :: request

    if (request%status /= frazil_success) return
    associate (fusion => request%job%how%heat_of_fusion, how => request%job%how)
      if (how%mode /= mode_brine .and. (fusion > 0 .or. how%ice_salinity > 0 .or. how%max_fraction < 1)) then
        call refuse(request, receiver_needs_brine // ".")
      else if (fusion > 0 .and. (fusion < FUSION_MIN .or. fusion > FUSION_MAX)) then
        call refuse(request, "heat_of_fusion must be in J/kg: about 334000.")
      else if (how%ice_salinity > ICE_SALINITY_MAX) then
        call refuse(request, "ice_salinity is saltier than any sea ice. Give it in g/kg, or as practical salinity.")
      else if (how%max_fraction > 1) then
        call refuse(request, "max_fraction must be from 0 to 1, not in per cent.")
      end if
    end associate
  end subroutine require_receiver

  ! By its bits, which a host's -ffast-math cannot assume away.
  elemental logical function is_finite(value)
    real(dp), intent(in) :: value

    is_finite = ibits(transfer(value, 0_i8), 52, 11) /= 2047
  end function is_finite
end module frazil_settings
