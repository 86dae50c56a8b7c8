! What `grow` does in a cell before and after its substeps. The classes `w` are mass fractions, by (cell, class).
module frazil_crystal_growth
  use frazil_constants, only: cp0, LIQUIDUS_SLOPE, NEGLIGIBLE, SA_MAX, TRACE, WARM_MEMORY, WARMEST_GAP
  use frazil_job, only: dp
  use frazil_sizes, only: block_size
  implicit none (type, external)
  private
  public :: start_crystals, drop_traces, total, find_drive, yet_to_come, remembered

contains

  ! The classes that a step starts from: none negative, and with the seed. The others pay for an undershoot.
  pure subroutine start_crystals(seed, withheld, share, W_before, W_eq, last_gap, w)
    real(dp), intent(in) :: seed, withheld, share(:)          ! a mass fraction; `part` below; each class's part of the seed
    real(dp), intent(in), contiguous :: W_before(:), W_eq(:)  ! the classes' sum as given; the ice at equilibrium
    real(dp), intent(in), contiguous :: last_gap(:)
    real(dp), intent(inout) :: w(block_size, size(share))
    real(dp) :: scale(block_size), missing(block_size)
    integer :: n, k

    n = size(W_eq)
    w(:n, :) = max(w(:n, :), 0.0_dp)
    scale(:n) = max(W_before, 0.0_dp) / max(total(n, w), TRACE)
    do k = 1, size(share)
      w(:n, k) = w(:n, k) * scale(:n)
    end do
    call drop_traces(W_eq, w)
    ! Cooling that is withheld seeds nothing yet, but for a speck that marks the cell as icy.
    missing(:n) = max(W_eq - yet_to_come(withheld, last_gap, W_eq - max(W_before, 0.0_dp)), NEGLIGIBLE)
    missing(:n) = max(min(seed, W_eq, missing(:n)) - total(n, w), 0.0_dp)
    do k = 1, size(share)
      w(:n, k) = w(:n, k) + share(k) * missing(:n)
    end do
  end subroutine start_crystals

  pure function total(n, w)
    integer, intent(in) :: n
    real(dp), intent(in), contiguous :: w(:, :)
    real(dp) :: total(n)
    integer :: k

    total = w(:n, 1)
    do k = 2, size(w, 2)
      total = total + w(:n, k)
    end do
  end function total

  ! Melting is exponential, and would never end by itself.
  pure subroutine drop_traces(W_eq, w)
    real(dp), intent(in), contiguous :: W_eq(:)
    real(dp), intent(inout), contiguous :: w(:, :)
    real(dp) :: least(block_size)
    integer :: n, k

    n = size(W_eq)
    least(:n) = total(n, w)
    least(:n) = merge(TRACE, NEGLIGIBLE, max(W_eq, merge(0.0_dp, 1.0_dp, least(:n) < NEGLIGIBLE)) > 0)
    do k = 1, size(w, 2)
      w(:n, k) = merge(0.0_dp, w(:n, k), w(:n, k) < least(:n))
    end do
  end subroutine drop_traces

  ! The gap is the mass fraction that has yet to freeze; R times the gap is the drive.
  elemental subroutine find_drive(salt_factor, SA, h_sea, CT_freezing, h_ice, W, W_eq, gap, R)
    real(dp), intent(in) :: salt_factor
    real(dp), intent(in) :: SA, h_sea, CT_freezing, h_ice  ! g/kg and J/kg between the crystals; degC; J/kg
    real(dp), intent(in) :: W, W_eq                        ! the ice now, and at equilibrium
    real(dp), intent(out) :: gap, R
    real(dp) :: latent, supercooling, brine, slope, icy

    latent = cp0 * CT_freezing - h_ice
    supercooling = cp0 * CT_freezing - h_sea                     ! J/kg
    brine = LIQUIDUS_SLOPE * min(max(SA, 0.0_dp), SA_MAX) * cp0  ! J/kg: rejected salt lowers the freezing point
    slope = (latent + brine) / (1 - W)                           ! the supercooling that a unit of W removes
    R = slope / (latent + salt_factor * brine)
    icy = merge(1.0_dp, 0.0_dp, W_eq > 0)
    gap = icy * (W_eq - W) + (1 - icy) * min(supercooling / slope, -W)  ! warm water could melt more ice than there is
  end subroutine find_drive

  ! A part of what the host has added to the gap since it was `last`. Supercooling that the host took away is gone at once.
  elemental real(dp) function yet_to_come(part, last, gap)
    real(dp), value :: part, last, gap
    real(dp) :: start

    start = min(merge(max(last, min(gap, 0.0_dp)), last, last < WARMEST_GAP), max(gap, 0.0_dp))
    yet_to_come = merge(part * (gap - start), 0.0_dp, abs(last) > 0)
  end function yet_to_come

  ! The memory of a gap. It is never 0, which would mean that there was no call.
  elemental real(dp) function remembered(gap, W, W_eq)
    real(dp), value :: gap, W, W_eq

    remembered = merge(merge(TRACE, gap, abs(gap) < TRACE), WARM_MEMORY, max(W, W_eq) > 0)
  end function remembered
end module frazil_crystal_growth
