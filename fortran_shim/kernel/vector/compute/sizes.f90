! How many cells are handled together.
module frazil_sizes
  implicit none (type, external)
  private

  ! Solved together: enough vectors to hide the latency of a multiply-add. Every lane runs the same
  ! instructions and there is never a remainder loop, so a cell's bits do not depend on its place.
  ! The build puts each instruction set's own number here.
  integer, parameter, public :: lanes = 16
  ! Before AVX-512, some processors take 10 times as long over a masked store as over a plain one.
  logical, parameter, public :: masks_are_cheap = lanes > 16
  ! The most that are sorted together, a multiple of 64. Buffers of a multiple of 4096 bytes would share cache sets.
  ! With more, a call would pass the 0.5 MB of stack that the manual promises.
  integer, parameter, public :: block_size = 832
  ! Blocks that are read one level or one size class at a time: memory is faster in such long runs.
  integer, parameter, public :: block_group = 64
  ! Columns in which ice moves together: their icy levels stay in the second-level cache.
  integer, parameter, public :: move_size = 256
  ! For the functions: their arguments and results stay in the first-level cache.
  integer, parameter, public :: function_size = 256
end module frazil_sizes
