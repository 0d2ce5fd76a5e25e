-- Each contrast that has 15N runs is tested.
select contrast, label_bias from contrast semi join n15_design using (contrast) order by contrast
