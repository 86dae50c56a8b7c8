! The shortcut that the column file replaces. It is compiled apart, as the column file is.
module column_clip
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none (type, external)
  private
  public :: clip

contains

  pure subroutine clip(S, T, p, mass, heat)
    real(real64), intent(in) :: S(:, :), p(:, :), mass(:, :)
    real(real64), intent(inout) :: T(:, :)
    real(real64), intent(out) :: heat(:)
    real(real64) :: freezing
    integer :: i, k

    heat = 0
    do k = 1, size(S, 2)
      do i = 1, size(S, 1)
        freezing = 0.0832_real64 - 0.0573_real64 * S(i, k) - 7.53e-4_real64 * p(i, k)
        if (T(i, k) < freezing) then
          heat(i) = heat(i) + 3992 * mass(i, k) * (freezing - T(i, k))
          T(i, k) = freezing
        end if
      end do
    end do
  end subroutine clip
end module column_clip
