{{ declared_settings() }}
