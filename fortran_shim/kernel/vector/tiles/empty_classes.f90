! Finds where the size classes of `grow` hold no ice. In most of an ocean, reading them is most of its work.
module frazil_empty_classes
  use frazil_bits, only: bits, real_of
  use frazil_blocks, only: cursor_t, next_block, walk_t
  use frazil_checks, only: nonzero
  use frazil_copies, only: point_at, span_t
  use frazil_job, only: dp, i8, slot_count
  use frazil_sizes, only: block_group, block_size
  implicit none (type, external)
  private
  public :: find_blank, keep_empty

contains

  ! Whether every class is 0 all through each of the blocks that come next.
  subroutine find_blank(walk, blank)
    type(walk_t), intent(inout) :: walk
    logical, intent(out) :: blank(block_group)
    real(dp), target :: buffer(block_size, 4)
    type(span_t) :: w(4)
    type(cursor_t) :: start
    integer :: slot, b

    start = walk%cursor_t
    blank = .true.
    buffer = 0
    do slot = slot_count + 1, size(walk%element), size(w)
      do b = 1, block_group
        if (.not. next_block(walk)) exit
        if (blank(b)) call point_at_classes(walk, slot, buffer, w)
        if (blank(b)) blank(b) = all_zero(walk%n, w(1)%at, w(2)%at, w(3)%at, w(4)%at)
      end do
      walk%cursor_t = start
    end do
  end subroutine find_blank

  ! Keeps the cells with no ice in any class.
  subroutine keep_empty(walk, free)
    type(walk_t), intent(in) :: walk
    integer(i8), intent(inout) :: free(walk%n)
    real(dp), target :: buffer(block_size, 4)
    type(span_t) :: w(4)
    integer :: slot

    do slot = slot_count + 1, size(walk%element), size(w)
      call point_at_classes(walk, slot, buffer, w)
      call keep_zeros(walk%n, w(1)%at, w(2)%at, w(3)%at, w(4)%at, free)
    end do
  end subroutine keep_empty

  ! Four, from one slot on: memory serves several arrays at once faster than one after another.
  subroutine point_at_classes(walk, slot, buffer, w)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    real(dp), intent(inout), target :: buffer(block_size, 4)
    type(span_t), intent(inout) :: w(4)
    integer :: k

    do k = 1, size(w)
      call point_at(walk, min(slot + k - 1, size(walk%element)), buffer(:, k), w(k)%at, .true.)
    end do
  end subroutine point_at_classes

  pure logical function all_zero(n, w_1, w_2, w_3, w_4)
    integer, intent(in) :: n
    real(dp), dimension(n), intent(in) :: w_1, w_2, w_3, w_4

    all_zero = iany(bits_of_any(w_1, w_2, w_3, w_4)) == 0
  end function all_zero

  pure subroutine keep_zeros(n, w_1, w_2, w_3, w_4, free)
    integer, intent(in) :: n
    real(dp), dimension(n), intent(in) :: w_1, w_2, w_3, w_4
    integer(i8), intent(inout) :: free(n)

    free = iand(free, not(nonzero(real_of(bits_of_any(w_1, w_2, w_3, w_4)))))
  end subroutine keep_zeros

  elemental integer(i8) function bits_of_any(w_1, w_2, w_3, w_4)
    real(dp), value :: w_1, w_2, w_3, w_4

    bits_of_any = ior(ior(bits(w_1), bits(w_2)), ior(bits(w_3), bits(w_4)))
  end function bits_of_any
end module frazil_empty_classes
