-- The distribution of NPAS is fitted once, if there are enough distinct values.
select count(*) as n_values from npas having count(distinct npas) >= 200
