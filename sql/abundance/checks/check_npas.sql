select 'error' as level, format('NPAS sums to {} instead of 1.', sum(npas)) as message
from npas
having not abs(sum(npas) - 1) < 1e-9
