! Evaluates the tables. A surface is a sum of c * x**i * z**k * v**n, with one table for each n. A table has
! one row for each i, of coefficients from the highest k down. Usually x is a scaled sqrt(SA), z a scaled
! pressure and v the saturation fraction. Pressure is fixed in a cell, so a surface is first cut down to a
! curve in x, on which iteration is cheap.
module frazil_surfaces
  use frazil_checks, only: spoil
  use frazil_job, only: dp, i8
  use frazil_sizes, only: lanes
  use frazil_tables, only: coefficients, first_row, first_table, first_term, max_degree, surface_count, &
                           z_centre, z_scale
  implicit none (type, external)
  private
  public :: curve_t, cut, evaluate, evaluate_with_slope, find_root

  type :: curve_t
    real(dp) :: c(lanes, 0:max_degree)
    integer :: degree
  end type curve_t

contains

  pure subroutine cut(box, surface, p, curve, v)
    integer, intent(in) :: box, surface
    real(dp), intent(in) :: p(lanes)
    type(curve_t), intent(out) :: curve
    real(dp), intent(in), optional :: v(lanes)
    real(dp) :: z(lanes), power(lanes)
    type(curve_t) :: part
    integer :: which, table, i

    which = (box - 1) * surface_count + surface
    z = (p - z_centre(box)) * z_scale(box)
    call cut_table(first_table(which), z, curve)
    if (.not. present(v)) return
    if (count(v > 0) == 0) return
    power = 1
    do table = first_table(which) + 1, first_table(which + 1) - 1
      call cut_table(table, z, part)
      power = power * v
      do i = 0, part%degree
        if (i > curve%degree) curve%c(:, i) = 0
        curve%c(:, i) = curve%c(:, i) + power * part%c(:, i)
      end do
      curve%degree = max(curve%degree, part%degree)
    end do
  end subroutine cut

  ! Rows have two terms or more, and curves a degree of one or more. Loops that test at their end let the
  ! compiler keep the sums in registers.
  pure subroutine cut_table(table, z, curve)
    integer, intent(in) :: table
    real(dp), intent(in) :: z(lanes)
    type(curve_t), intent(out) :: curve
    real(dp) :: total(lanes)
    integer :: i, term, last

    curve%degree = first_row(table + 1) - first_row(table) - 1
    do i = 0, curve%degree
      term = first_term(first_row(table) + i)
      last = first_term(first_row(table) + i + 1) - 1
      total = coefficients(term)
      do
        term = term + 1
        total = total * z + coefficients(term)
        if (term == last) exit
      end do
      curve%c(:, i) = total
    end do
  end subroutine cut_table

  pure subroutine evaluate(curve, x, y)
    type(curve_t), intent(in) :: curve
    real(dp), intent(in) :: x(lanes)
    real(dp), intent(out) :: y(lanes)
    integer :: i

    i = curve%degree
    y = curve%c(:, i)
    do
      i = i - 1
      y = y * x + curve%c(:, i)
      if (i == 0) exit
    end do
  end subroutine evaluate

  pure subroutine evaluate_with_slope(curve, x, y, dy_dx)
    type(curve_t), intent(in) :: curve
    real(dp), intent(in) :: x(lanes)
    real(dp), intent(out) :: y(lanes), dy_dx(lanes)
    integer :: i

    i = curve%degree
    y = curve%c(:, i)
    dy_dx = 0
    do
      i = i - 1
      dy_dx = dy_dx * x + y
      y = y * x + curve%c(:, i)
      if (i == 0) exit
    end do
  end subroutine evaluate_with_slope

  ! Takes a guess t, in degC, to where a curve in temperature meets `goal`; to NaN if it does not.
  pure subroutine find_root(curve, goal, t)
    type(curve_t), intent(in) :: curve
    real(dp), intent(in) :: goal(lanes)
    real(dp), intent(inout) :: t(lanes)
    real(dp), parameter :: last_change = 1.0e-7_dp  ! K
    real(dp) :: y(lanes), slope(lanes), step(lanes)
    integer :: iteration

    do iteration = 1, 30
      call evaluate_with_slope(curve, t, y, slope)
      step = (goal - y) / slope
      if (count(abs(step) > last_change) == 0) exit
      t = merge(t + step, t, abs(step) > last_change)
    end do
    t = spoil(merge(0_i8, -1_i8, abs(step) <= last_change), t + step)
  end subroutine find_root
end module frazil_surfaces
