! Lists the marked cells of a block. Marks are taken 64 at a time, as the bits of one word.
module frazil_packing
  use frazil_job, only: dp, i8
  use frazil_sizes, only: block_size
  implicit none (type, external)
  private
  public :: list_cells, list_bits, list_runs, pack_bits, words_for, pick

  integer, parameter, public :: word_count = block_size / 64
  integer, parameter, public :: list_size = block_size + 8  ! list_bits writes past the end of its list
  integer, parameter :: group = 8  ! listed cells that lie side by side are moved together

contains

  ! The m cells, of the first n, whose mark is `mark`.
  pure subroutine list_cells(n, marks, mark, m, cells)
    integer, intent(in) :: n
    integer(i8), intent(in) :: marks(block_size), mark
    integer, intent(out) :: m, cells(list_size)
    integer(i8) :: words(word_count)

    call pack_bits(n, marks, mark, words)
    call list_bits(words(:words_for(n)), m, cells)
  end subroutine list_cells

  ! The m runs of selected cells. Run k starts at edges(2 k - 1), and ends just before edges(2 k).
  pure subroutine list_runs(n, selected, m, edges)
    integer, intent(in) :: n
    integer(i8), intent(in) :: selected(block_size)
    integer, intent(out) :: m, edges(list_size)
    integer(i8) :: words(0:word_count)
    integer :: k

    k = words_for(n)
    words(0) = 0
    call pack_bits(n, selected, -1_i8, words(1:))
    call list_bits(ieor(words(1:k), ior(shiftl(words(1:k), 1), shiftr(words(:k - 1), 63))), m, edges)
    edges(m + 1) = n + 1
    m = (m + 1) / 2
  end subroutine list_runs

  elemental integer function words_for(n)
    integer, intent(in) :: n

    words_for = (n + 63) / 64
  end function words_for

  pure subroutine pack_bits(n, marks, mark, words)
    integer, intent(in) :: n
    integer(i8), intent(in) :: marks(64, word_count), mark
    integer(i8), intent(out) :: words((n + 63) / 64)
    integer :: k, i
    integer(i8), parameter :: bit(64) = [(ibset(0_i8, i), i = 0, 63)]
    integer(i8) :: word

    do k = 1, size(words)
      word = 0
      do i = 1, 64
        word = ior(word, iand(bit(i), merge(-1_i8, 0_i8, marks(i, k) == mark)))
      end do
      words(k) = iand(word, maskr(min(64, n - 64 * (k - 1)), i8))
    end do
  end subroutine pack_bits

  ! Eight at a time, wanted or not: a loop as long as the count of bits would be mispredicted in every word.
  pure subroutine list_bits(words, m, cells)
    integer(i8), intent(in) :: words(:)
    integer, intent(out) :: m, cells(list_size)
    integer(i8) :: word
    integer :: k, i, at, total

    total = 0
    do k = 1, size(words)
      word = ibclr(words(k), 63)  ! or `word - 1` could overflow. The 64th cell is listed once no other is left
      at = total
      total = total + popcnt(words(k))
      if (total - at == 64) then
        cells(at + 1:total) = [(64 * (k - 1) + i, i = 1, 64)]
        cycle
      end if
      do
        do i = 1, 8
          cells(at + i) = 64 * (k - 1) + trailz(ibset(word, 63)) + 1
          word = iand(word, word - 1)
        end do
        at = at + 8
        if (at >= total) exit
      end do
    end do
    m = total
  end subroutine list_bits

  ! The listed values, packed. The list is in increasing order.
  pure subroutine pick(m, cells, n, values, packed)
    integer, intent(in) :: m, cells(m), n
    real(dp), intent(in) :: values(n)
    real(dp), intent(out) :: packed(m)
    integer :: first

    do first = 1, m - group + 1, group
      if (cells(first + group - 1) == cells(first) + group - 1) then
        packed(first:first + group - 1) = values(cells(first):cells(first) + group - 1)
      else
        packed(first:first + group - 1) = values(cells(first:first + group - 1))
      end if
    end do
    packed(first:) = values(cells(first:))
  end subroutine pick
end module frazil_packing
