{type: Dashboard, timestamp: '2026-12-21T00:00:00+00:00', version: 1.0.0}
