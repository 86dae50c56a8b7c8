! The body of `store` for one type of element: `row` points to that type.
step = along / (storage_size(row) / 8)
first = 1 - min(step, 0_i8) * (length - 1)
do j = 0, rows - 1
  call c_f_pointer(lowest(address + j * across, along, length), row, [abs(step) * (length - 1) + 1])
  if (step == 1) then
    do i = 1, length
      value = buffer(j * walk%pitch + i)
      if (keep(j * walk%pitch + i) /= 0) row(i) = real(value, kind(row))
    end do
  else
    do i = 0, length - 1
      if (keep(j * walk%pitch + 1 + i) /= 0) row(first + i * step) = real(buffer(j * walk%pitch + 1 + i), kind(row))
    end do
  end if
end do
