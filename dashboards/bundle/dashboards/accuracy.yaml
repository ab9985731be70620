dashboard_title: Accuracy and drift
slug: accuracy
css: |
  /* An empty chart shows its description, which says why. */
  .dashboard-chart[aria-label]:has(.ant-empty)::before { content: attr(aria-label); position: absolute; }
  /* Superset would shrink a long subtitle until it fitted on one line. */
  .subtitle-line { font-size: 13px !important; height: auto !important; }
published: true
uuid: 77db5987-ca19-5fdf-a3ab-32a7c708d14d
position:
  DASHBOARD_VERSION_KEY: v2
  ROOT_ID:
    type: ROOT
    id: ROOT_ID
    children: [GRID_ID]
  GRID_ID:
    type: GRID
    id: GRID_ID
    children: [ROW-0, ROW-1, ROW-2, ROW-3, ROW-4]
  ROW-0:
    type: ROW
    id: ROW-0
    children: [CHART-miss, CHART-miss_of_naive, CHART-lean]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-miss:
    type: CHART
    id: CHART-miss
    children: []
    meta: {chartId: 1, uuid: 8ff52988-ad99-5df8-bd57-1fddf62a4b71, width: 4, height: 23}
  CHART-miss_of_naive:
    type: CHART
    id: CHART-miss_of_naive
    children: []
    meta: {chartId: 2, uuid: 6acc5ea5-59af-547d-85d3-e1e8a8788c34, width: 4, height: 23}
  CHART-lean:
    type: CHART
    id: CHART-lean
    children: []
    meta: {chartId: 3, uuid: bd57d7b7-698e-56bd-a6a8-e7275c527cec, width: 4, height: 23}
  ROW-1:
    type: ROW
    id: ROW-1
    children: [CHART-coverage, CHART-data_date]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-coverage:
    type: CHART
    id: CHART-coverage
    children: []
    meta: {chartId: 4, uuid: c8039639-770f-5e60-b98f-a02db0af0cef, width: 4, height: 23}
  CHART-data_date:
    type: CHART
    id: CHART-data_date
    children: []
    meta: {chartId: 5, uuid: 1bd09dd1-0aae-5ead-beee-c62fba1393b2, width: 8, height: 23}
  ROW-2:
    type: ROW
    id: ROW-2
    children: [CHART-miss_by_period, CHART-miss_by_horizon]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-miss_by_period:
    type: CHART
    id: CHART-miss_by_period
    children: []
    meta: {chartId: 6, uuid: dc6662a2-b12a-5469-9ee8-4c8017458924, width: 7, height: 56}
  CHART-miss_by_horizon:
    type: CHART
    id: CHART-miss_by_horizon
    children: []
    meta: {chartId: 7, uuid: ba622ef1-518a-5d48-98b5-cf4d538a5e68, width: 5, height: 56}
  ROW-3:
    type: ROW
    id: ROW-3
    children: [CHART-leaderboard, CHART-worst_series]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-leaderboard:
    type: CHART
    id: CHART-leaderboard
    children: []
    meta: {chartId: 8, uuid: 0d5328cc-33c8-573d-9097-f39374e09f1a, width: 5, height: 66}
  CHART-worst_series:
    type: CHART
    id: CHART-worst_series
    children: []
    meta: {chartId: 9, uuid: c6f87f7f-8ec8-5568-ac3b-81b4a3553ccd, width: 7, height: 66}
  ROW-4:
    type: ROW
    id: ROW-4
    children: [CHART-alerts]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-alerts:
    type: CHART
    id: CHART-alerts
    children: []
    meta: {chartId: 10, uuid: ec4c962e-f56f-56d4-9532-b86cf572f4d4, width: 12, height: 56}
metadata:
  native_filter_configuration:
  - id: NATIVE_FILTER-region
    name: Region
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
      column: {name: region}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-store, NATIVE_FILTER-category, NATIVE_FILTER-series, NATIVE_FILTER-level_1, NATIVE_FILTER-level_2,
      NATIVE_FILTER-level_3]
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: []
  - id: NATIVE_FILTER-store
    name: Store
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
      column: {name: store}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-region, NATIVE_FILTER-category, NATIVE_FILTER-series, NATIVE_FILTER-level_1, NATIVE_FILTER-level_2,
      NATIVE_FILTER-level_3]
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: []
  - id: NATIVE_FILTER-category
    name: Category
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
      column: {name: category}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-region, NATIVE_FILTER-store, NATIVE_FILTER-series, NATIVE_FILTER-level_1, NATIVE_FILTER-level_2,
      NATIVE_FILTER-level_3]
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: []
  - id: NATIVE_FILTER-series
    name: Series
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
      column: {name: series}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-region, NATIVE_FILTER-store, NATIVE_FILTER-category, NATIVE_FILTER-level_1, NATIVE_FILTER-level_2,
      NATIVE_FILTER-level_3]
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: []
  - id: NATIVE_FILTER-level_1
    name: Level 1
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
      column: {name: level_1}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-region, NATIVE_FILTER-store, NATIVE_FILTER-category, NATIVE_FILTER-series, NATIVE_FILTER-level_2,
      NATIVE_FILTER-level_3]
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: []
  - id: NATIVE_FILTER-level_2
    name: Level 2
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
      column: {name: level_2}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-region, NATIVE_FILTER-store, NATIVE_FILTER-category, NATIVE_FILTER-series, NATIVE_FILTER-level_1,
      NATIVE_FILTER-level_3]
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: []
  - id: NATIVE_FILTER-level_3
    name: Level 3
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
      column: {name: level_3}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-region, NATIVE_FILTER-store, NATIVE_FILTER-category, NATIVE_FILTER-series, NATIVE_FILTER-level_1,
      NATIVE_FILTER-level_2]
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: []
  cross_filters_enabled: false
  label_colors: {Sold: '#7d8896', Forecast: '#1f6fb2', Low (10%): '#9cc3e4', High (90%): '#9cc3e4', Miss in backtests: '#1f6fb2',
    Miss as published: '#d9822b', Miss of naive: '#9aa5b1', Closing stock: '#1f6fb2', Deliveries: '#3a9d6e', Lost sales: '#c94f6d',
    Waste: '#d9822b'}
version: 1.0.0
