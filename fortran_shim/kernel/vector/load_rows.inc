! The body of `load` for one type of element: `row` points to that type.
step = along / (storage_size(row) / 8)
do j = 0, rows - 1
  call c_f_pointer(lowest(address + j * across, along, length), row, [abs(step) * (length - 1) + 1])
  if (step == 1) then
    buffer(j * length + 1:(j + 1) * length) = real(row, dp)
  else if (step == 0) then
    buffer(j * length + 1:(j + 1) * length) = real(row(1), dp)
  else
    first = 1 - min(step, 0_i8) * (length - 1)
    do i = 0, length - 1
      buffer(j * length + 1 + i) = real(row(first + i * step), dp)
    end do
  end if
end do
