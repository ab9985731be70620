-- depends_on: {{ ref('shelfcast', 'driver_screening') }}
{{ plan_features(ref('shelfcast', 'int_panel')) }}
