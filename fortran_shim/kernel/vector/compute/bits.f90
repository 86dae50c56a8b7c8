! A real as the integer with the same bits, and back.
! allow(equivalence-statement)
module frazil_bits
  use, intrinsic :: iso_fortran_env, only: compiler_version, int32
  use frazil_job, only: dp, i8
  implicit none (type, external)
  private
  public :: bits, real_of

  ! flang 19 allocates memory for each `transfer`, which makes the kernel 40 times as slow.
  logical, parameter :: by_halves = index(compiler_version(), "flang") > 0 .and. storage_size(0) == 32
  integer(int32), parameter :: halves_of_one(2) = transfer(1_i8, [0_int32, 0_int32])
  integer, parameter :: low = 2 - halves_of_one(1), high = 3 - low

contains

  elemental integer(i8) function bits(x)
    real(dp), value :: x
    real(dp) :: whole
    integer :: halves(2)
    equivalence (whole, halves)

    if (by_halves) then
      whole = x
      bits = ior(shiftl(int(halves(high), i8), 32), ibits(int(halves(low), i8), 0, 32))
    else
      bits = transfer(x, bits)
    end if
  end function bits

  elemental real(dp) function real_of(word)
    integer(i8), value :: word
    real(dp) :: whole
    integer :: halves(2)
    equivalence (whole, halves)

    if (by_halves) then
      halves(high) = int(shifta(word, 32), int32)
      halves(low) = int(shifta(shiftl(word, 32), 32), int32)
      real_of = whole
    else
      real_of = transfer(word, real_of)
    end if
  end function real_of
end module frazil_bits
