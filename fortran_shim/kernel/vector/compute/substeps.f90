! The size classes of one set of lanes through one step of a host, in substeps that call no thermodynamics.
! The gap closes at the rate R S gap, and the host's cooling, the `feed`, opens it. Time is counted in steps of the host.
! Each lane chooses its own substeps, and stands still when it has reached the end.
module frazil_substeps
  use frazil_checks, only: either, nonzero
  use frazil_constants, only: CATCH_UP, DT_MAX, FIRST_SUBSTEP, PACE, REMNANT, SHORTEST, SHORTEST_STRETCH, SPECK, STRETCH
  use frazil_discs, only: rates_t, transfer_t
  use frazil_job, only: dp, i8
  use frazil_sizes, only: lanes
  implicit none (type, external)
  private
  public :: advance

  ! What a substep needs to know of the classes as a whole.
  type :: moments_t
    real(dp), dimension(lanes) :: W         ! the mass fraction of ice
    real(dp), dimension(lanes) :: S         ! 1/s: the sum of g w
    real(dp), dimension(lanes) :: targets   ! crystals per m3 that each one can hit
    real(dp), dimension(lanes) :: chipping  ! the mass fraction that collisions would chip off in a step
  end type moments_t

contains

  ! All lanes freeze, or all melt. `first_gap` and `feed` are magnitudes, and `drive` is R: the drive over the gap.
  subroutine advance(rates, way, dt, first_gap, feed, drive, dissipation, w)
    type(rates_t), intent(in) :: rates
    type(transfer_t), intent(in) :: way
    real(dp), intent(in) :: dt
    real(dp), dimension(lanes), intent(in) :: first_gap, feed, drive, dissipation
    real(dp), intent(inout) :: w(lanes, size(way%g))
    real(dp), dimension(lanes, size(way%g)) :: volume, swept
    real(dp), dimension(lanes) :: R, gap, left, tau, wish, S_trend, chipping_trend, last_remnant, speed
    real(dp), dimension(lanes) :: fed, x, mean_S, new_gap, mean_gap, done, swept_W
    integer(i8) :: going(lanes)
    type(moments_t) :: old, new
    real(dp) :: least
    integer :: k

    R = drive * min(dt, DT_MAX)
    old%W = 0
    speed = 0
    do k = 1, size(way%g)
      volume(:, k) = rates%chipping(k) * sqrt(rates%shear(k) * dissipation + rates%velocity(k)**2) * min(dt, DT_MAX)
      old%W = old%W + w(:, k)
      speed = speed + way%g(k) * way%g(k) * w(:, k)
    end do
    call find_moments(rates, way, volume, w, old)
    ! No substep has shown the pace yet. S changes about as fast as the crystals that make it up.
    wish = PACE / max(R * (first_gap + FIRST_SUBSTEP * feed) * speed / max(old%S, SPECK), PACE / FIRST_SUBSTEP)
    last_remnant = REMNANT * old%W + SPECK
    gap = first_gap
    S_trend = 0
    chipping_trend = 0
    left = 1
    least = SHORTEST
    do
      going = nonzero(left)
      if (iany(going) == 0) exit
      tau = either(going, min(max(wish, least), left), SHORTEST)
      least = least * SHORTEST_STRETCH

      ! Growth goes by x, the integral of the drive over time. Predict it with the S expected halfway.
      fed = feed * tau + SPECK
      call decay(gap, fed, R * tau * old%S * halfway(S_trend, tau), new_gap, mean_gap)
      x = R * tau * mean_gap
      call sweep(way, volume, tau * old%targets * halfway(chipping_trend, tau), x, w, swept, swept_W, mean_S)

      ! Correct it with the S that there was, and scale the classes to match.
      call decay(gap, fed, R * tau * mean_S, new_gap, mean_gap)
      done = min(R * tau * mean_gap, CATCH_UP * x)
      gap = either(going, new_gap + (R * tau * mean_gap - done) * mean_S, gap)
      new%W = either(going, max(old%W + way%direction * done * mean_S, SPECK), old%W)
      swept_W = new%W / max(swept_W, SPECK)
      do k = 1, size(way%g)
        w(:, k) = either(going, swept(:, k) * swept_W, w(:, k))
      end do

      call find_moments(rates, way, volume, w, new)
      speed = abs(change(old%S, new%S))
      ! Ice that is too little to cool the water melts by a drive that hardly depends on S.
      if (way%direction < 0) speed = speed * min(4 * new%W / max(gap, SPECK), 1.0_dp)
      speed = max(abs(change(old%W, new%W)), speed) * min(new%W / last_remnant, 1.0_dp)
      S_trend = change(old%S, new%S) / tau
      chipping_trend = change(old%chipping, new%chipping) / tau
      wish = tau * PACE / max(speed, PACE / STRETCH)
      left = either(going, left - tau, left)
      old = new
    end do
  end subroutine advance

  ! Collisions chip crystals off, which join the first class, while crystals pass from class to class.
  pure subroutine sweep(way, volume, hits, x, w, new, new_W, mean_S)
    type(transfer_t), intent(in) :: way
    real(dp), intent(in) :: volume(lanes, size(way%g)), hits(lanes), x(lanes), w(lanes, size(way%g))
    real(dp), intent(out) :: new(lanes, size(way%g)), new_W(lanes), mean_S(lanes)
    real(dp), dimension(lanes) :: chipped, chips, arriving, start, z, mean
    integer :: k

    chips = 0
    do k = 1, size(way%g)
      chipped = w(:, k) * min(volume(:, k) * hits, 1.0_dp)
      new(:, k) = w(:, k) - chipped
      chips = chips + chipped
    end do
    arriving = SPECK
    new_W = 0
    mean_S = 0
    do k = merge(1, size(way%g), way%direction > 0), merge(size(way%g), 1, way%direction > 0), way%direction
      if (k == 1) arriving = arriving + chips
      start = new(:, k)
      z = x * way%leaving(k)
      if (way%leaving(k) > 0) then
        call decay(start, arriving, z, new(:, k), mean)
      else  ! it grows in place
        mean = start + (arriving - z * start) / 2
        new(:, k) = start + arriving - z * mean
      end if
      arriving = way%gain(k) * z * mean + SPECK
      new_W = new_W + new(:, k)
      mean_S = mean_S + way%g(k) * mean
    end do
  end subroutine sweep

  ! The last and the mean y of dy/dt = added - z y, for t from 0 to 1, with a cubic for exp(z).
  elemental subroutine decay(start, added, z, last, mean)
    real(dp), intent(in) :: start, added, z
    real(dp), intent(out) :: last, mean
    real(dp) :: q, p, kept

    q = 0.5_dp + z * (1 / 6.0_dp)
    p = 1 + z * q
    kept = 1 / (1 + z * p)
    last = (start + added * p) * kept
    mean = (start * p + added * (p - q)) * kept
  end subroutine decay

  ! All but W.
  pure subroutine find_moments(rates, way, volume, w, moments)
    type(rates_t), intent(in) :: rates
    type(transfer_t), intent(in) :: way
    real(dp), intent(in) :: volume(lanes, size(way%g)), w(lanes, size(way%g))
    type(moments_t), intent(inout) :: moments
    real(dp), dimension(lanes) :: S, number, swept_volume
    integer :: k

    S = 0
    number = 0
    swept_volume = 0
    do k = 1, size(way%g)
      S = S + way%g(k) * w(:, k)
      number = number + rates%number(k) * w(:, k)
      swept_volume = swept_volume + volume(:, k) * w(:, k)
    end do
    moments%S = S
    moments%targets = min(number, rates%max_number)
    moments%chipping = moments%targets * swept_volume
  end subroutine find_moments

  ! Nearly ln(new / old), and never beyond 1 in size.
  elemental real(dp) function change(old, new)
    real(dp), value :: old, new

    change = (new - old) / max(old, new, SPECK)
  end function change

  ! The factor by which a quantity will have changed in the middle of a substep.
  elemental real(dp) function halfway(trend, tau)
    real(dp), value :: trend, tau

    halfway = 1 + min(max(trend * tau, -1.0_dp), 1.0_dp) / 2
  end function halfway
end module frazil_substeps
