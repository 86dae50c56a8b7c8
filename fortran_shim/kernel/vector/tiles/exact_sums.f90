! Sums without rounding, so that a total is the same bits in any order.
!
! Adding 1.5 * 2**k to a much smaller number rounds it to a multiple of 2**(k - 52), and leaves that multiple
! in the low bits of the result, where it can be summed as an integer. Two such slices hold the 100 bits below
! the block's largest term. What is finer still goes into the total term by term.
module frazil_exact_sums
  use frazil_bits, only: bits, real_of
  use frazil_job, only: dp, i8, limb_count
  implicit none (type, external)
  private
  public :: slices_t, spill_t, slices_for, take_in, is_whole, add_slices, add_terms

  integer, parameter :: slice_bits = 50  ! so that a term and its sign fit below a slice's own leading bits

  ! The two slices of a sum over one block.
  type :: slices_t
    real(dp) :: coarse, fine
    integer(i8) :: coarse_sum = 0, fine_sum = 0
  end type slices_t

  ! Bits that show whether slices have held every term whole. So a caller may guess the terms' size, and be wrong.
  type :: spill_t
    integer(i8) :: over = 0   ! has one of the exponent or the sign if a term was too large
    integer(i8) :: under = 0  ! has one besides the sign if a term was too fine
  end type spill_t

contains

  ! For terms of up to this magnitude.
  elemental type(slices_t) function slices_for(largest)
    real(dp), intent(in) :: largest
    integer :: exponent

    exponent = max(biased_exponent(largest) + 3, slice_bits + 1)
    slices_for = slices_t(one_and_a_half(exponent), one_and_a_half(exponent - slice_bits))
  end function slices_for

  pure subroutine take_in(slices, spill, term)
    type(slices_t), intent(inout) :: slices
    type(spill_t), intent(inout) :: spill
    real(dp), value :: term
    real(dp) :: rest

    rest = below(slices%coarse, term)
    slices%coarse_sum = slices%coarse_sum + (bits(slices%coarse + term) - bits(slices%coarse))
    slices%fine_sum = slices%fine_sum + (bits(slices%fine + rest) - bits(slices%fine))
    spill%over = ior(spill%over, ieor(bits(slices%coarse + term), bits(slices%coarse)))
    spill%under = ior(spill%under, bits(below(slices%fine, rest)))
  end subroutine take_in

  pure logical function is_whole(spill)
    type(spill_t), intent(in) :: spill

    is_whole = shiftr(spill%over, 52) == 0 .and. ibclr(spill%under, 63) == 0
  end function is_whole

  pure subroutine add_slices(slices, total)
    type(slices_t), intent(in) :: slices
    integer(i8), intent(inout) :: total(limb_count)

    call add_integer(slices%coarse_sum, biased_exponent(slices%coarse) - 1, total)
    call add_integer(slices%fine_sum, biased_exponent(slices%fine) - 1, total)
  end subroutine add_slices

  ! total = total + sum(term), all finite. `largest` is the greatest magnitude among them.
  pure subroutine add_terms(n, term, largest, total)
    integer, intent(in) :: n
    real(dp), intent(in) :: term(n), largest
    integer(i8), intent(inout) :: total(limb_count)
    type(slices_t) :: slices
    type(spill_t) :: spill
    real(dp) :: rest
    integer :: i

    if (.not. largest > 0) return
    slices = slices_for(largest)
    do i = 1, n
      call take_in(slices, spill, term(i))
    end do
    call add_slices(slices, total)
    if (ibclr(spill%under, 63) == 0) return
    do i = 1, n
      rest = below(slices%fine, below(slices%coarse, term(i)))
      if (abs(rest) > 0) call add_real(rest, total)
    end do
  end subroutine add_terms

  ! What adding x to `slice` rounds away.
  elemental real(dp) function below(slice, x)
    real(dp), value :: slice, x

    below = x - ((slice + x) - slice)
  end function below

  pure integer function biased_exponent(x)
    real(dp), intent(in) :: x

    biased_exponent = int(ibits(bits(x), 52, 11))
  end function biased_exponent

  pure real(dp) function one_and_a_half(biased)
    integer, intent(in) :: biased

    one_and_a_half = real_of(ibset(shiftl(int(biased, i8), 52), 51))
  end function one_and_a_half

  pure subroutine add_real(x, total)
    real(dp), intent(in) :: x
    integer(i8), intent(inout) :: total(limb_count)
    integer(i8) :: significand

    significand = ibits(bits(x), 0, 52)
    if (biased_exponent(x) > 0) significand = ibset(significand, 52)
    call add_integer(merge(significand, -significand, x > 0), max(biased_exponent(x) - 1, 0), total)
  end subroutine add_real

  ! total = total + value * 2**shift. A limb takes 2**30 such additions before it could overflow.
  pure subroutine add_integer(value, shift, total)
    integer(i8), intent(in) :: value
    integer, intent(in) :: shift
    integer(i8), intent(inout) :: total(limb_count)
    integer(i8) :: low, high, signum
    integer :: limb

    signum = sign(1_i8, value)
    low = shiftl(ibits(abs(value), 0, 32), mod(shift, 32))
    high = shiftl(shiftr(abs(value), 32), mod(shift, 32))
    limb = shift / 32 + 1
    total(limb) = total(limb) + signum * ibits(low, 0, 32)
    total(limb + 1) = total(limb + 1) + signum * (shiftr(low, 32) + ibits(high, 0, 32))
    total(limb + 2) = total(limb + 2) + signum * shiftr(high, 32)
  end subroutine add_integer
end module frazil_exact_sums
