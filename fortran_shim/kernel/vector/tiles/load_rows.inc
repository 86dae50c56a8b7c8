! The body of `load` for one type of element: `row` points to that type.
step = along / (storage_size(row) / 8)
first = 1 - min(step, 0_i8) * (length - 1)
do j = 0, rows - 1
  call c_f_pointer(lowest(address + j * across, along, length), row, [abs(step) * (length - 1) + 1])
  if (step == 1) then
    buffer(j * walk%pitch + 1:j * walk%pitch + length) = real(row, dp)
  else if (step == 0) then
    buffer(j * walk%pitch + 1:j * walk%pitch + length) = real(row(1), dp)
  else
    do i = 0, length - 1
      buffer(j * walk%pitch + 1 + i) = real(row(first + i * step), dp)
    end do
  end if
end do
