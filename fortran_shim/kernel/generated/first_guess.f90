! First guesses, and the bound on warm water.
! Made by `python -m fortran_shim.generator`: do not edit.
module frazil_first_guess
  use frazil_constants, only: dp
  implicit none
contains

  ! A potential enthalpy above that of the freezing point.
  elemental real(dp) function warm_bound(SA, p) result(guess)
    real(dp), intent(in) :: SA, p
    guess = (551.0_dp) + SA * ((-233.0_dp)) + p * ((-3.06_dp))
  end function warm_bound

  ! The ice fraction at equilibrium; it vanishes with func0.
  elemental real(dp) function guess_w_Ih(SA_bulk, p, func0) result(guess)
    real(dp), intent(in) :: SA_bulk, p, func0
    guess = func0 * ((-2.99829e-06_dp) + SA_bulk * ((8.682086e-10_dp) + SA_bulk * ((6.763648e-12_dp))) + p * &
    ((-8.158571e-12_dp) + SA_bulk * ((-3.232206e-15_dp)) + p * ((-5.550052e-16_dp))) + func0 * ((5.217301e-14_dp) + SA_bulk &
    * ((-4.918628e-15_dp)) + p * ((-8.505995e-19_dp)) + func0 * ((7.690076e-19_dp))))
  end function guess_w_Ih

  ! The salinity that freezes at t.
  elemental real(dp) function guess_SA_from_t(t, p) result(guess)
    real(dp), intent(in) :: t, p
    guess = (-0.3879869_dp) + t * ((-19.5025_dp) + t * ((-0.5106101_dp) + t * ((-0.001384918_dp)))) + p * ((-0.01447624_dp) &
    + t * ((-0.0007099976_dp) + t * ((-8.996178e-06_dp))) + p * ((-5.480831e-07_dp) + t * ((-2.59708e-08_dp)) + p * &
    ((-1.43199e-11_dp))))
  end function guess_SA_from_t

  ! The salinity that freezes at CT.
  elemental real(dp) function guess_SA_from_CT(CT, p) result(guess)
    real(dp), intent(in) :: CT, p
    guess = (0.03445572_dp) + CT * ((-19.54038_dp) + CT * ((-0.6405821_dp) + CT * ((-0.005678897_dp)))) + p * &
    ((-0.01457825_dp) + CT * ((-0.0006951789_dp) + CT * ((2.60774e-05_dp))) + p * ((-5.130368e-07_dp) + CT * &
    ((2.409738e-08_dp)) + p * ((8.303774e-13_dp))))
  end function guess_SA_from_CT
end module frazil_first_guess
