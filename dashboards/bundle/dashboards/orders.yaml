dashboard_title: Orders and stock risk
slug: orders
css: |
  /* An empty chart shows its description, which says why. */
  .dashboard-chart[aria-label]:has(.ant-empty)::before { content: attr(aria-label); position: absolute; }
  /* Superset would shrink a long subtitle until it fitted on one line. */
  .subtitle-line { font-size: 13px !important; height: auto !important; }
published: true
uuid: f8d63225-34eb-5284-8e61-f39fae178f3f
position:
  DASHBOARD_VERSION_KEY: v2
  ROOT_ID:
    type: ROOT
    id: ROOT_ID
    children: [GRID_ID]
  GRID_ID:
    type: GRID
    id: GRID_ID
    children: [ROW-0, ROW-1, ROW-2, ROW-3, ROW-4, ROW-5, ROW-6, ROW-7]
  ROW-0:
    type: ROW
    id: ROW-0
    children: [CHART-order_units, CHART-order_worth, CHART-no_order]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-order_units:
    type: CHART
    id: CHART-order_units
    children: []
    meta: {chartId: 1, uuid: 6748c989-060b-51e1-973a-30864356d73f, width: 4, height: 23}
  CHART-order_worth:
    type: CHART
    id: CHART-order_worth
    children: []
    meta: {chartId: 2, uuid: 54926f3e-ebdc-551a-ab2c-df645516712f, width: 4, height: 23}
  CHART-no_order:
    type: CHART
    id: CHART-no_order
    children: []
    meta: {chartId: 3, uuid: ee2afffb-a7fa-5a21-b746-9e3edb4e225b, width: 4, height: 23}
  ROW-1:
    type: ROW
    id: ROW-1
    children: [CHART-by_supplier, CHART-schedule]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-by_supplier:
    type: CHART
    id: CHART-by_supplier
    children: []
    meta: {chartId: 4, uuid: 2434aab1-4fc4-5744-87e7-97a8fed7d5c0, width: 6, height: 48}
  CHART-schedule:
    type: CHART
    id: CHART-schedule
    children: []
    meta: {chartId: 5, uuid: 4423305c-5008-5e9e-b9bf-16ac0e456b72, width: 6, height: 48}
  ROW-2:
    type: ROW
    id: ROW-2
    children: [CHART-order_lines]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-order_lines:
    type: CHART
    id: CHART-order_lines
    children: []
    meta: {chartId: 6, uuid: dc9645b2-a821-5813-93d0-067e4e8aeaed, width: 12, height: 72}
  ROW-3:
    type: ROW
    id: ROW-3
    children: [CHART-transfers, CHART-without_order]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-transfers:
    type: CHART
    id: CHART-transfers
    children: []
    meta: {chartId: 7, uuid: e1da0b13-1ea7-563c-8d82-a91a1624b739, width: 6, height: 58}
  CHART-without_order:
    type: CHART
    id: CHART-without_order
    children: []
    meta: {chartId: 8, uuid: 2415f0d4-9cdd-5e94-8b72-f8c4d53d702a, width: 6, height: 58}
  ROW-4:
    type: ROW
    id: ROW-4
    children: [CHART-running_out, CHART-waste, CHART-excess]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-running_out:
    type: CHART
    id: CHART-running_out
    children: []
    meta: {chartId: 9, uuid: c6d9eccd-a6f3-57ba-a371-88c59ae5d39d, width: 4, height: 23}
  CHART-waste:
    type: CHART
    id: CHART-waste
    children: []
    meta: {chartId: 10, uuid: 023b6543-623c-54c1-947c-8fb50a21473f, width: 4, height: 23}
  CHART-excess:
    type: CHART
    id: CHART-excess
    children: []
    meta: {chartId: 11, uuid: c9a912e2-6016-532f-aac6-234f356881c3, width: 4, height: 23}
  ROW-5:
    type: ROW
    id: ROW-5
    children: [CHART-first_to_run_out, CHART-projected_stock]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-first_to_run_out:
    type: CHART
    id: CHART-first_to_run_out
    children: []
    meta: {chartId: 12, uuid: 1c473225-f02b-5b6b-95a6-842a5bdc9f01, width: 6, height: 58}
  CHART-projected_stock:
    type: CHART
    id: CHART-projected_stock
    children: []
    meta: {chartId: 13, uuid: 9df75049-eda2-5a5c-a8b0-7c077e40a1d1, width: 6, height: 58}
  ROW-6:
    type: ROW
    id: ROW-6
    children: [CHART-overstocked]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-overstocked:
    type: CHART
    id: CHART-overstocked
    children: []
    meta: {chartId: 14, uuid: 771e49a0-5ba8-5183-83fc-555498529433, width: 12, height: 56}
  ROW-7:
    type: ROW
    id: ROW-7
    children: [CHART-data_date]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-data_date:
    type: CHART
    id: CHART-data_date
    children: []
    meta: {chartId: 15, uuid: 1bd09dd1-0aae-5ead-beee-c62fba1393b2, width: 4, height: 23}
metadata:
  native_filter_configuration:
  - id: NATIVE_FILTER-supplier
    name: Supplier
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
      column: {name: supplier}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-region, NATIVE_FILTER-store, NATIVE_FILTER-category, NATIVE_FILTER-series, NATIVE_FILTER-level_1,
      NATIVE_FILTER-level_2, NATIVE_FILTER-level_3]
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: []
  - id: NATIVE_FILTER-region
    name: Region
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
      column: {name: region}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-supplier, NATIVE_FILTER-store, NATIVE_FILTER-category, NATIVE_FILTER-series, NATIVE_FILTER-level_1,
      NATIVE_FILTER-level_2, NATIVE_FILTER-level_3]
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
    - datasetUuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
      column: {name: store}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-supplier, NATIVE_FILTER-region, NATIVE_FILTER-category, NATIVE_FILTER-series, NATIVE_FILTER-level_1,
      NATIVE_FILTER-level_2, NATIVE_FILTER-level_3]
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
    - datasetUuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
      column: {name: category}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-supplier, NATIVE_FILTER-region, NATIVE_FILTER-store, NATIVE_FILTER-series, NATIVE_FILTER-level_1,
      NATIVE_FILTER-level_2, NATIVE_FILTER-level_3]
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
    - datasetUuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
      column: {name: series}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-supplier, NATIVE_FILTER-region, NATIVE_FILTER-store, NATIVE_FILTER-category, NATIVE_FILTER-level_1,
      NATIVE_FILTER-level_2, NATIVE_FILTER-level_3]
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
    - datasetUuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
      column: {name: level_1}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-supplier, NATIVE_FILTER-region, NATIVE_FILTER-store, NATIVE_FILTER-category, NATIVE_FILTER-series,
      NATIVE_FILTER-level_2, NATIVE_FILTER-level_3]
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
    - datasetUuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
      column: {name: level_2}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-supplier, NATIVE_FILTER-region, NATIVE_FILTER-store, NATIVE_FILTER-category, NATIVE_FILTER-series,
      NATIVE_FILTER-level_1, NATIVE_FILTER-level_3]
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
    - datasetUuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
      column: {name: level_3}
    controlValues: {multiSelect: true, searchAllOptions: true}
    cascadeParentIds: [NATIVE_FILTER-supplier, NATIVE_FILTER-region, NATIVE_FILTER-store, NATIVE_FILTER-category, NATIVE_FILTER-series,
      NATIVE_FILTER-level_1, NATIVE_FILTER-level_2]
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
