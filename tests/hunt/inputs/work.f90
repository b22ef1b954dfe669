! Arrays that start at other indices than 0, which makes the compiler bias their bases.
program work
  implicit none
  real(8) :: grid(-2:9, 3:12), column(10), line(0:11)
  real(8), allocatable :: product(:, :)
  real(8), save :: kept(5:24)
  integer :: counts(8), others(8), i, j
  character(len=40) :: text
  common /shared/ counts, others
  forall (i = -2:9, j = 3:12) grid(i, j) = sin(real(i * j, 8))
  product = matmul(grid, transpose(grid))
  column = sum(grid, dim=1)
  line = maxval(product, dim=2)
  kept = [(line(mod(i, 12)) + column(1 + mod(i, 10)), i = 1, 20)]
  counts = [(count(grid(:, i + 2) > 0), i = 1, 8)]
  others = cshift(counts, 3)
  call smooth(kept(7:20:2), 7)
  write (text, '(F12.5, 8I3)') sum(kept), others
  print *, trim(adjustl(text)) // '!', pack(counts, others > 5)
contains
  subroutine smooth(values, n)
    integer, intent(in) :: n
    real(8), intent(inout) :: values(n)
    real(8) :: copy(0:n + 1)
    copy = [0d0, values, 0d0]
    values = (copy(0:n - 1) + copy(2:n + 1)) / 2
  end subroutine
end program
