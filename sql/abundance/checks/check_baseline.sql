select file_id, 'info' as level, 'This integrated data set mixes the others, so it is left out of NPAS.' as message
from dataset where is_integrated and not in_npas

union all
select file_id, 'info', 'Only integrated PaxDb data sets are given, so this one is used for NPAS.'
from dataset where is_integrated and in_npas

union all
select file_id, 'warning', format('There is no PaxDb data, so "{}" is the baseline of NPAS.', dataset)
from dataset where is_baseline and rule != 'paxdb'
