dashboard_title: Forecast and sales
slug: forecast
css: |
  /* An empty chart shows its description, which says why. */
  .dashboard-chart[aria-label]:has(.ant-empty)::before { content: attr(aria-label); position: absolute; }
  /* Superset would shrink a long subtitle until it fitted on one line. */
  .subtitle-line { font-size: 13px !important; height: auto !important; }
published: true
uuid: 952f8aad-a729-571f-be4e-6ec08b8448d3
position:
  DASHBOARD_VERSION_KEY: v2
  ROOT_ID:
    type: ROOT
    id: ROOT_ID
    children: [GRID_ID]
  GRID_ID:
    type: GRID
    id: GRID_ID
    children: [ROW-0, ROW-1, ROW-2, ROW-3, ROW-4, ROW-5, ROW-6]
  ROW-0:
    type: ROW
    id: ROW-0
    children: [CHART-forecast_next, CHART-forecast_total, CHART-forecast_final]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-forecast_next:
    type: CHART
    id: CHART-forecast_next
    children: []
    meta: {chartId: 1, uuid: c8429aa0-0b6b-5fdd-9fb4-bb9ef2e5c16f, width: 4, height: 23}
  CHART-forecast_total:
    type: CHART
    id: CHART-forecast_total
    children: []
    meta: {chartId: 2, uuid: 8a123c77-1ad1-5aef-bd37-38e2dac52424, width: 4, height: 23}
  CHART-forecast_final:
    type: CHART
    id: CHART-forecast_final
    children: []
    meta: {chartId: 3, uuid: 0f7d7dbe-cc5f-526f-8657-c743022a4c1c, width: 4, height: 23}
  ROW-1:
    type: ROW
    id: ROW-1
    children: [CHART-sales_and_forecast]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-sales_and_forecast:
    type: CHART
    id: CHART-sales_and_forecast
    children: []
    meta: {chartId: 4, uuid: 2278236c-0e6f-5009-be2b-5a0b32e5fb21, width: 12, height: 55}
  ROW-2:
    type: ROW
    id: ROW-2
    children: [CHART-forecast_by_period, CHART-data_date]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-forecast_by_period:
    type: CHART
    id: CHART-forecast_by_period
    children: []
    meta: {chartId: 5, uuid: 0238e400-601d-5096-a54e-fe27e0d2e085, width: 8, height: 40}
  CHART-data_date:
    type: CHART
    id: CHART-data_date
    children: []
    meta: {chartId: 6, uuid: 1bd09dd1-0aae-5ead-beee-c62fba1393b2, width: 4, height: 40}
  ROW-3:
    type: ROW
    id: ROW-3
    children: [CHART-forecast_by_series]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-forecast_by_series:
    type: CHART
    id: CHART-forecast_by_series
    children: []
    meta: {chartId: 7, uuid: 0bc2d456-978d-56e1-8cac-b798933814e5, width: 12, height: 66}
  ROW-4:
    type: ROW
    id: ROW-4
    children: [CHART-assumptions]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-assumptions:
    type: CHART
    id: CHART-assumptions
    children: []
    meta: {chartId: 8, uuid: 55228c0c-1c22-5379-aa71-87aa64f070f5, width: 12, height: 66}
  ROW-5:
    type: ROW
    id: ROW-5
    children: [CHART-changes]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-changes:
    type: CHART
    id: CHART-changes
    children: []
    meta: {chartId: 9, uuid: 53bdd886-a674-5180-8128-3bed00d798bc, width: 12, height: 56}
  ROW-6:
    type: ROW
    id: ROW-6
    children: [CHART-landing]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-landing:
    type: CHART
    id: CHART-landing
    children: []
    meta: {chartId: 10, uuid: d1136372-79a9-55d4-819e-6f938f4dc975, width: 12, height: 36}
metadata:
  native_filter_configuration:
  - id: NATIVE_FILTER-region
    name: Region
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: cf918886-fb59-56f8-b755-cb3fa5a58128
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
    - datasetUuid: cf918886-fb59-56f8-b755-cb3fa5a58128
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
    - datasetUuid: cf918886-fb59-56f8-b755-cb3fa5a58128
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
    - datasetUuid: cf918886-fb59-56f8-b755-cb3fa5a58128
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
    - datasetUuid: cf918886-fb59-56f8-b755-cb3fa5a58128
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
    - datasetUuid: cf918886-fb59-56f8-b755-cb3fa5a58128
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
    - datasetUuid: cf918886-fb59-56f8-b755-cb3fa5a58128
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
