! Whether this compiler's arrays can be read as descriptor.c reads them. The build runs this.
program check
  use frazil_descriptors, only: view
  use frazil_job, only: dp, int32_element, real32_element, real64_element, view_t
  implicit none (type, external)
  real(dp), target :: field(4, 5) = 0

  call expect(view(field(::2, 5:1:-1)), real64_element, [2, 5], [16, -32])
  call expect(view(field > 0), int32_element, [4, 5], [4, 16])
  call expect(view(1.0), real32_element, [0, 0], [0, 0])
contains
  subroutine expect(found, element, extent, stride)
    type(view_t), intent(in) :: found
    integer, intent(in) :: element, extent(2), stride(2)

    if (found%element /= element .or. found%rank /= count(extent > 0)) error stop 1
    if (any(found%extent(:2) /= extent .or. found%stride(:2) /= stride)) error stop 1
  end subroutine expect
end program check
