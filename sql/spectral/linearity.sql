-- For each name in a table with the columns name, amount and value: the least-squares line of value on amount.
create macro linearity(points) as table
select
    name,
    regr_count(value, amount) as n_points,
    regr_slope(value, amount order by amount, value) as slope,
    regr_intercept(value, amount order by amount, value) as intercept,
    -- DuckDB gives a flat line an R squared of 1.
    case when min(value) < max(value) then regr_r2(value, amount order by amount, value) end as r_squared
from query_table(points)
where value is not null
group by name
having min(amount) < max(amount)
