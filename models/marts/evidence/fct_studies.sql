select * rename (mase as p50_mase, wape as p50_wape)
from {{ output_of('forecast', 'studies') }}
