! Phase two on a host's tile: wet cells only, with counts and exact totals.
!
! Most cells are warm and hold no ice, so memory sets the pace. Those are settled where they lie. The others wait
! in a queue until there are enough to fill the lanes. Between the stages, the next block is fetched a field at
! a time, so that memory and arithmetic overlap.
module frazil_step
  use frazil_blocks, only: address_of, begin_walk, fetch_next, next_block, note_invalid, walk_t
  use frazil_cells, only: equilibrate_cells
  use frazil_checks, only: beyond, doubt, only, outside
  use frazil_constants, only: AREA_MAX, CELL_MASS_MAX, cp0, SA_BULK_MIN, W_IN_MAX, W_IN_MIN
  use frazil_copies, only: is_direct, store, store_each, view, view_t
  use frazil_job, only: at_area, at_ct_out, at_h, at_mask, at_mass, at_p, at_sa, at_sa_out, at_w_in, at_w_out, &
                        dp, i8, job_t, no_element, sum_enthalpy, sum_frozen, sum_ice, sum_melted, sum_salt, tally_t
  use frazil_lists, only: list_cells, list_size
  use frazil_sizes, only: block_size, stream_size
  use frazil_sums, only: add_terms
  implicit none (type, external)
  private
  public :: step

  ! What becomes of a cell of the block, unless it is dry.
  integer(i8), parameter :: queued = -1, warm = -2

  ! The cells that may hold ice, before or after, or may be invalid.
  type :: queue_t
    real(dp) :: given(block_size, 3), w(block_size), mass(block_size), area(block_size)
    integer(i8) :: address(block_size, at_sa_out:at_w_out), position(block_size)
    integer :: n
  end type queue_t

contains

  subroutine step(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    real(dp), target :: buffer(block_size, at_area)
    real(dp) :: salt(block_size), enthalpy(block_size), keep(block_size), most_salt, most_enthalpy
    integer(i8) :: fate(block_size), wet_cells
    type(view_t) :: f(at_area)
    type(queue_t) :: queue
    type(walk_t) :: walk
    integer :: n, k

    call begin_walk(job, at_sa, stream_size, walk)
    queue%n = 0
    do k = 1, at_area
      f(k)%to => buffer(:, k)
    end do
    buffer(:, at_mask:) = 1
    buffer(:, at_w_in) = 0

    do while (next_block(walk))
      n = walk%n
      call view(walk, at_mask, buffer(:, at_mask), f(at_mask), .true.)
      wet_cells = count_wet(n, f(at_mask)%to)
      if (wet_cells == 0) cycle
      call fetch_next(walk, [at_sa, at_mask])
      do k = 1, at_area
        if (k /= at_mask) call view(walk, k, buffer(:, k), f(k), k < at_sa_out .or. k > at_w_out)
      end do

      call sort(n, f(at_mask)%to, f(at_sa)%to, f(at_h)%to, f(at_p)%to, f(at_w_in)%to, f(at_mass)%to, f(at_area)%to, &
                fate, salt, enthalpy, most_salt, most_enthalpy)
      call fetch_next(walk, [at_h, at_mass])
      if (walk%element(at_w_in) /= no_element) call add_terms(n, salt, most_salt, tally%sums(:, sum_salt))
      call fetch_next(walk, [at_p, at_area])
      if (walk%element(at_w_in) /= no_element) call add_terms(n, enthalpy, most_enthalpy, tally%sums(:, sum_enthalpy))
      call fetch_next(walk, [at_w_in])

      call pass_through(n, fate, f(at_sa)%to, f(at_h)%to, f(at_sa_out)%to, f(at_ct_out)%to, f(at_w_out)%to)
      call fetch_next(walk, [at_sa_out])
      do k = at_sa_out, at_w_out
        if (is_direct(walk, k)) cycle
        keep(:n) = merge(1.0_dp, 0.0_dp, fate(:n) == warm)
        call store(walk, k, buffer(:, k), keep, .false.)
      end do
      call enqueue(job, walk, fate, f, queue, tally)
      call fetch_next(walk, [at_ct_out, at_w_out])
      tally%wet_cells = tally%wet_cells + wet_cells
    end do
    call settle(job, walk, queue, tally)
  end subroutine step

  pure integer(i8) function count_wet(n, mask)
    integer, intent(in) :: n
    real(dp), intent(in) :: mask(n)

    count_wet = count(abs(mask) > 0, kind=i8)
  end function count_wet

  ! Also gives the salt and enthalpy of the warm cells, and 0 in the others, with their greatest magnitudes.
  subroutine sort(n, mask, SA_bulk, h_bulk, pressure, w_in, cell_mass, area, fate, salt, enthalpy, most_salt, most_enthalpy)
    integer, intent(in) :: n
    real(dp), dimension(n), intent(in) :: mask, SA_bulk, h_bulk, pressure, w_in, cell_mass, area
    integer(i8), intent(out) :: fate(n)
    real(dp), intent(out) :: salt(n), enthalpy(n), most_salt, most_enthalpy
    real(dp) :: SA, h, p, w, m, a
    integer(i8) :: wet, plain
    integer :: i

    most_salt = 0
    most_enthalpy = 0
    do i = 1, n
      wet = merge(-1_i8, 0_i8, abs(mask(i)) > 0)
      SA = only(wet, SA_bulk(i))
      h = only(wet, h_bulk(i))
      p = only(wet, pressure(i))
      w = only(wet, w_in(i))
      m = only(wet, cell_mass(i))
      a = only(wet, area(i))
      plain = iand(wet, not(shifta(ior(doubt(SA, h, p, m), ior(outside(w, 0.0_dp), outside(a, AREA_MAX))), 63)))
      salt(i) = only(plain, (m * a) * SA)
      enthalpy(i) = only(plain, (m * a) * h)
      most_salt = max(most_salt, salt(i))
      most_enthalpy = max(most_enthalpy, abs(enthalpy(i)))
      fate(i) = wet + plain
    end do
  end subroutine sort

  subroutine pass_through(n, fate, SA_bulk, h_bulk, SA, CT, w)
    integer, intent(in) :: n
    integer(i8), intent(in) :: fate(n)
    real(dp), intent(in) :: SA_bulk(n), h_bulk(n)
    real(dp), intent(inout) :: SA(n), CT(n), w(n)
    integer :: i

    do i = 1, n
      if (fate(i) /= warm) cycle
      SA(i) = SA_bulk(i)
      CT(i) = h_bulk(i) / cp0
      w(i) = 0
    end do
  end subroutine pass_through

  subroutine enqueue(job, walk, fate, f, queue, tally)
    type(job_t), intent(in) :: job
    type(walk_t), intent(in) :: walk
    integer(i8), intent(in) :: fate(block_size)
    type(view_t), intent(in) :: f(at_area)
    type(queue_t), intent(inout) :: queue
    type(tally_t), intent(inout) :: tally
    integer :: cells(list_size), m, i, j, last

    call list_cells(walk%n, fate, queued, m, cells)
    if (queue%n + m > block_size) call settle(job, walk, queue, tally)
    last = queue%n
    do j = 1, m
      i = cells(j)
      queue%given(last + j, 1) = f(at_sa)%to(i)
      queue%given(last + j, 2) = f(at_h)%to(i)
      queue%given(last + j, 3) = f(at_p)%to(i)
      queue%w(last + j) = f(at_w_in)%to(i)
      queue%mass(last + j) = f(at_mass)%to(i)
      queue%area(last + j) = f(at_area)%to(i)
      queue%position(last + j) = walk%done + i - 1
    end do
    do j = at_sa_out, at_w_out
      queue%address(last + 1:last + m, j) = address_of(walk, j, cells(:m))
    end do
    queue%n = last + m
  end subroutine enqueue

  subroutine settle(job, walk, queue, tally)
    type(job_t), intent(in) :: job
    type(walk_t), intent(in) :: walk
    type(queue_t), intent(inout) :: queue
    type(tally_t), intent(inout) :: tally
    real(dp) :: answer(block_size, 4), terms(block_size, sum_melted), largest
    real(dp), dimension(block_size) :: valid, kg, w
    integer(i8) :: invalid(block_size)
    integer :: n, j, k

    n = queue%n
    queue%n = 0
    if (n == 0) return
    call equilibrate_cells(int(job%method), SA_BULK_MIN, n, queue%given(:, 1), queue%given(:, 2), queue%given(:, 3), &
                           answer(:, 1), answer(:, 2), answer(:, 3), answer(:, 4))
    invalid(:n) = ior(beyond(answer(:n, 3), 0.0_dp, 1.0_dp), beyond(queue%w(:n), W_IN_MIN, W_IN_MAX))
    invalid(:n) = ior(invalid(:n), beyond(queue%mass(:n), 0.0_dp, CELL_MASS_MAX))
    valid(:n) = only(not(ior(invalid(:n), beyond(queue%area(:n), 0.0_dp, AREA_MAX))), 1.0_dp)
    kg(:n) = queue%mass(:n) * queue%area(:n)
    if (count(valid(:n) > 0) < n) then
      do j = 1, n
        if (valid(j) > 0) cycle
        call note_invalid(job, walk, queue%position(j), tally)
        queue%given(j, :) = 0
        queue%w(j) = 0
        kg(j) = 0
        answer(j, 3) = 0
      end do
    end if
    do k = at_sa_out, at_w_out
      call store_each(walk%element(k), n, queue%address(:, k), answer(:, k - at_sa_out + 1), valid)
    end do

    w(:n) = answer(:n, 3)
    tally%ice_cells = tally%ice_cells + count(w(:n) > 0)
    tally%negative_salinity_cells = tally%negative_salinity_cells + count(queue%given(:n, 1) < 0)
    if (walk%element(at_w_in) == no_element) return
    terms(:n, sum_ice) = kg(:n) * w(:n)
    terms(:n, sum_salt) = kg(:n) * queue%given(:n, 1)
    terms(:n, sum_enthalpy) = kg(:n) * queue%given(:n, 2)
    terms(:n, sum_frozen) = kg(:n) * max(w(:n) - queue%w(:n), 0.0_dp)
    terms(:n, sum_melted) = kg(:n) * max(queue%w(:n) - w(:n), 0.0_dp)
    do k = 1, sum_melted
      largest = 0
      do j = 1, n  ! maxval minds NaN, and so does not vectorise
        largest = max(largest, abs(terms(j, k)))
      end do
      call add_terms(n, terms(:, k), largest, tally%sums(:, k))
    end do
  end subroutine settle
end module frazil_step
