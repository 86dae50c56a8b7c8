! The body of `load_each` for one type of element: `one` points to that type.
do j = 1, n
  call c_f_pointer(lowest(addresses(cells(j)) + shift, 0_i8, 1_i8), one)
  values(j) = real(one, dp)
end do
