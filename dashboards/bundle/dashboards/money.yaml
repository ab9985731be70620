dashboard_title: Money
slug: money
css: |
  /* An empty chart shows its description, which says why. */
  .dashboard-chart[aria-label]:has(.ant-empty)::before { content: attr(aria-label); position: absolute; }
  /* Superset would shrink a long subtitle until it fitted on one line. */
  .subtitle-line { font-size: 13px !important; height: auto !important; }
published: true
uuid: b9d599db-1925-5d99-9cc6-8cb61be2103a
position:
  DASHBOARD_VERSION_KEY: v2
  ROOT_ID:
    type: ROOT
    id: ROOT_ID
    children: [GRID_ID]
  GRID_ID:
    type: GRID
    id: GRID_ID
    children: [ROW-0, ROW-1, ROW-2, ROW-3]
  ROW-0:
    type: ROW
    id: ROW-0
    children: [CHART-stock_value, CHART-turns, CHART-cash_due]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-stock_value:
    type: CHART
    id: CHART-stock_value
    children: []
    meta: {chartId: 1, uuid: 992c42cd-9cf5-5a6c-b262-e9070149e496, width: 4, height: 23}
  CHART-turns:
    type: CHART
    id: CHART-turns
    children: []
    meta: {chartId: 2, uuid: 15ac02ab-2d22-5616-8ffa-0001fb3cd368, width: 4, height: 23}
  CHART-cash_due:
    type: CHART
    id: CHART-cash_due
    children: []
    meta: {chartId: 3, uuid: 688b503b-a4b5-5ba2-a1aa-19061000dbc3, width: 4, height: 23}
  ROW-1:
    type: ROW
    id: ROW-1
    children: [CHART-sales_at_risk, CHART-write_offs, CHART-stock_saved]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-sales_at_risk:
    type: CHART
    id: CHART-sales_at_risk
    children: []
    meta: {chartId: 4, uuid: 07243a32-d3c3-5a9f-bef7-21173664f7f0, width: 4, height: 23}
  CHART-write_offs:
    type: CHART
    id: CHART-write_offs
    children: []
    meta: {chartId: 5, uuid: 60ebc63a-69d8-5ef7-875d-0ab625b26012, width: 4, height: 23}
  CHART-stock_saved:
    type: CHART
    id: CHART-stock_saved
    children: []
    meta: {chartId: 6, uuid: b34f941d-3c7a-55d3-8fe2-0f311b6e57b1, width: 4, height: 23}
  ROW-2:
    type: ROW
    id: ROW-2
    children: [CHART-stock_ahead, CHART-money_by_category]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-stock_ahead:
    type: CHART
    id: CHART-stock_ahead
    children: []
    meta: {chartId: 7, uuid: 53df3849-c316-5bad-b104-8325528695c2, width: 6, height: 48}
  CHART-money_by_category:
    type: CHART
    id: CHART-money_by_category
    children: []
    meta: {chartId: 8, uuid: d4bc4cf0-6956-5a03-ac65-f42adc8812f5, width: 6, height: 48}
  ROW-3:
    type: ROW
    id: ROW-3
    children: [CHART-money_by_supplier, CHART-money_by_store]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-money_by_supplier:
    type: CHART
    id: CHART-money_by_supplier
    children: []
    meta: {chartId: 9, uuid: cf3d8382-0760-5305-b2e0-6d45741dcc7a, width: 6, height: 56}
  CHART-money_by_store:
    type: CHART
    id: CHART-money_by_store
    children: []
    meta: {chartId: 10, uuid: 1affcff0-b774-5725-82b8-3d3020d9a100, width: 6, height: 56}
metadata:
  native_filter_configuration:
  - id: NATIVE_FILTER-supplier
    name: Supplier
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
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
    - datasetUuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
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
    - datasetUuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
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
    - datasetUuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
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
    - datasetUuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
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
    - datasetUuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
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
    - datasetUuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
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
    - datasetUuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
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
version: 1.0.0
