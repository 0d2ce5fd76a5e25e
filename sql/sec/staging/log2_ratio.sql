-- log2 of one positive number over another; NULL if either is 0 or missing.
create macro log2_ratio(above, below) as case when above > 0 and below > 0 then log2(above / below) end
