-- The logarithm of every NPAS.
select log10(npas) as log10_npas from npas order by 1
