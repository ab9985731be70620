# dunnhumby's "Breakfast at the Frat": weekly totals, stamped on Wednesdays. The same file gives the
# sales and the plans, so the plans end with the sales and the build warns.
inputs:
  sales: frat/transactions.parquet
  plans: frat/transactions.parquet
  stores: frat/stores.csv
  products: frat/products.csv
  signals: google_trends/*_Web_[UKOT][SYHX].csv
columns:
  sales: {date: WEEK_END_DATE, store_id: STORE_NUM, product_id: UPC, revenue: SPEND}
  plans: {date: WEEK_END_DATE, store_id: STORE_NUM, product_id: UPC, UNITS: null, VISITS: null, HHS: null, SPEND: null}
  stores: {region: ADDRESS_STATE_PROV_CODE, store_type: SEG_VALUE_NAME}
  products: {product_id: UPC, brand: MANUFACTURER}
signal_options:
  Frito-Lay_AllCategories_Web_KY: {region: KY, category: BAG SNACKS}
  GeneralMills_AllCategories_Web_KY: {region: KY, category: COLD CEREAL}
  GeneralMills_AllCategories_Web_OH: {region: OH, category: COLD CEREAL}
  GeneralMills_AllCategories_Web_TX: {region: TX, category: COLD CEREAL}
week_start: thursday
missing_periods: unknown
country: US
