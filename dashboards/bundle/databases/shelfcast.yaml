database_name: Shelfcast
sqlalchemy_uri: duckdb:///published/shelfcast.duckdb
expose_in_sqllab: true
allow_dml: false
extra: {}
uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
