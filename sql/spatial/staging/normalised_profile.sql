-- A profile divided by its sum or its largest value, or as z-scores. All NULL where that would divide by 0.
create macro normalised_profile(cells, how) as
    case how
        when 'sum' then list_transform(cells, lambda cell: cell / nullif(list_sum(cells), 0))
        when 'max' then list_transform(cells, lambda cell: cell / nullif(list_max(cells), 0))
        when 'zscore' then list_transform(cells, lambda cell: (cell - list_avg(cells)) / nullif(list_stddev_samp(cells), 0))
        else cells
    end
