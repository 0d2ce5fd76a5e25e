-- The fractions of one run.
select fraction from sec_fraction where run = $run order by fraction
