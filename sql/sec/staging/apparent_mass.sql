-- The mass in daltons that elutes in a fraction, by a run's calibration.
create macro apparent_mass(any_fraction, run_slope, run_intercept) as exp((any_fraction - run_intercept) / run_slope)
