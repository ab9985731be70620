select * rename (mase as p50_mase)
from {{ output_of('forecast', 'trials') }}
