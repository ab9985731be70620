# What exports call things, by language. Case, accents, punctuation and a unit in brackets do not matter.
# Under each of our columns, the likeliest name is first. Besides those:
#   void       titles of a yes/no column that marks a line as void
#   cancelled  statuses of orders that came to nothing
#   draft      statuses of orders that have not been placed
#   not        words that take such a status back
#   single     names of the unit that is one of a thing
#   arrival    titles of the day on which a delivery comes
#   balance    titles that only a count of stock has; `available` is what is left of it for sale
#   sale, return, other   what a ledger's column of types calls its rows
en:
  date: >-
    created at, sold at, order date, sale date, sales date, transaction date, invoice date, purchase date,
    business date, week end date, week ending, timestamp, datetime, fiscal week, fiscal period, time, day, week,
    month, observation date
  store_id: >-
    store, store number, store num, store no, store code, store name, location, location name, shop, shop code,
    shop id, shop name, branch, outlet, site, restaurant
  product_id: >-
    sku, lineitem sku, seller sku, variant sku, item number, item id, item code, stock code, product code, upc, ean,
    gtin, barcode, product, item, product name, item name, menu item, item title, product title, lineitem name,
    product service, article, material, description, parent sku, parent, bundle, kit
  category: >-
    category name, product category, sales category, product type, product line, product group, menu group,
    department, dept, family
  channel: sales channel, source
  region: state, province, area, address state prov code
  brand: manufacturer, vendor name
  store_type: type, format
  units: >-
    quantity, qty, lineitem quantity, units sold, quantity sold, qty sold, net quantity, net items sold, items sold,
    quantity purchased, pieces, quantity ordered, qty ordered, ordered qty
  revenue: >-
    net sales, sales, sale dollars, spend, item subtotal, line total, item total, amount, turnover, gross sales,
    net price, total price
  price: unit price, lineitem price, sales price, item price, price each
  line_discount: lineitem discount
  order_id: order, order number, order no, transaction id, receipt, receipt number, invoice, invoice no, invoice number
  status: financial status, order status, transaction status, invoice status, purchase order status
  balance: on hand, quantity on hand, qty on hand, stock on hand, unrestricted, in stock qty, closing balance, closing stock
  available: available, available stock, quantity available, qty available, free stock
  on_hand: stock, inventory, variant inventory qty, inventory quantity, quantity, qty
  reserved: reserved, committed, allocated
  on_order: on order, incoming, in transit, inbound
  arrival: >-
    expected arrival date, expected arrival, expected delivery date, delivery date, expected date, expected on,
    arrival date, due date, eta, scheduled date, promised date
  order_number: purchase order number, po number, po no, po, purchase order, order reference
  ordered_on: ordered on, purchase order date, po date, order date
  received_on: received on, received date, date received, receipt date, goods receipt date
  order_discount: discount amount
  draft: draft, rfq
  not: not, no, non, un, partially, partly, nicht, teilweise, não, parcialmente, не
  single: each, ea, single, singles, unit, units, piece, pieces, pc, pcs, item, items, un, unt, nos
  product_name: item name, product title, item title, lineitem name, description, item description, product description
  store_name: shop name, location name, branch name
  address: delivery address, street address, ship to
  unit: uom, unit of measure, sales unit
  supplier: vendor, supplier name, supplier code, vendor code
  supplier_product_id: supplier sku, vendor sku, supplier product code, supplier item number, vendor item number, mpn
  buying_unit: purchase unit, purchase uom, order unit
  min_stock: minimum stock, min level, display stock
  max_stock: maximum stock, max level, shelf capacity
  currency: ccy, currency code
  exchange_rate: fx rate, rate
  base_units: factor, conversion, conversion factor, units, quantity, qty
  component_id: component, component sku, ingredient, part, child, child sku
  quantity: qty, qty per, quantity per, units, amount
  min_units: min qty, minimum quantity, from quantity, break quantity, quantity, qty
  unit_cost: cost, cost price, purchase price, cost per item
  start_date: closed from, from, start
  end_date: closed to, closed until, until, to, end
  void: void, voided, is void, is voided, cancelled, canceled, is cancelled, is canceled, deleted, is deleted
  cancelled: cancelled, canceled, void, voided, failed, declined
  sale: sale, sales, order, invoice, sales receipt, cash sale, sales invoice, pos sale
  return: refund, return, returns, sales return, credit memo, credit note, refund receipt
  other: >-
    fee, fees, other fee, service fee, payout, transfer, purchase, purchases, receipt, payment, shipping label,
    shipping services, journal, general journal, contra, bill, expense, deposit, withdrawal, adjustment, hold, charge,
    debit note, purchase order, estimate, quote, stock journal, inventory adjustment, fba inventory fee, tax
de:
  date: datum, bestelldatum, verkaufsdatum, belegdatum, rechnungsdatum, buchungsdatum, zeitstempel, tag, woche
  store_id: filiale, filialnummer, filial nr, markt, laden, standort, geschäft
  product_id: artikelnummer, artikel nr, art nr, artikel, artikelname, artikelbezeichnung, produkt, produktname
  category: warengruppe, kategorie, produktgruppe, artikelgruppe, abteilung
  product_name: artikelbezeichnung, artikelname, produktname, bezeichnung
  unit: einheit, mengeneinheit
  channel: vertriebskanal, kanal
  brand: marke, hersteller
  units: menge, anzahl, stück, stückzahl, absatz, verkaufsmenge
  revenue: umsatz, nettoumsatz, umsatz netto, gesamtpreis, betrag, summe, gesamt
  price: einzelpreis, stückpreis, verkaufspreis, preis
  order_id: bestellnummer, belegnummer, bonnummer, rechnungsnummer
  status: bestellstatus, zahlungsstatus
  on_hand: bestand, lagerbestand, menge
  void: storno, storniert
  cancelled: storniert, storno, abgebrochen
  sale: verkauf, bestellung, rechnung
  return: retoure, rückgabe, erstattung, rückerstattung, gutschrift
  other: gebühr, andere gebühr, auszahlung, einkauf, zahlung, übertrag, versandetikett, einlage, entnahme
  balance: lagerbestand, frei verwendbar
  available: verfügbar
  reserved: reserviert
  on_order: im zulauf
  arrival: lieferdatum, liefertermin
  received_units: gelieferte menge
  cancelled_on: stornodatum, storniert am
  draft: entwurf
  single: st, stk, stück
fr:
  date: date de commande, date de vente, date de la vente, date de facture, jour, semaine
  store_id: magasin, boutique, point de vente, établissement, code magasin
  product_id: référence, code article, code produit, produit, nom du produit, désignation, libellé
  category: catégorie, famille, rayon
  product_name: nom du produit, désignation, libellé
  unit: unité
  channel: canal, canal de vente
  brand: marque
  units: quantité, qté, quantité vendue
  revenue: chiffre d'affaires, ca ht, ca, montant ht, total ht, montant, total ttc, ventes
  price: prix unitaire, prix unitaire ht, prix
  order_id: numéro de commande, n° de commande, commande, numéro de ticket, ticket
  status: statut, état, statut de la commande
  on_hand: quantité en stock, quantité
  void: annulé, annulée
  cancelled: annulé, annulée
  sale: vente, commande, facture
  return: remboursement, retour, avoir
  other: frais, autres frais, versement, virement, achat, paiement
  balance: quantité en stock, stock physique
  available: disponible
  reserved: réservé
  arrival: date de livraison, date de réception prévue
  cancelled_on: date d'annulation
  draft: brouillon
  single: pièce, pce, unité, u
es:
  date: fecha, fecha de venta, fecha del pedido, fecha de pedido, fecha de compra, día, semana
  store_id: tienda, sucursal, local, establecimiento
  product_id: código de producto, referencia, producto, artículo, nombre del producto, descripción
  category: categoría, familia, departamento
  product_name: nombre del producto, descripción
  channel: canal de venta
  brand: marca
  units: cantidad, unidades, uds, cantidad vendida
  revenue: ventas netas, ventas, importe, ingresos, monto
  price: precio unitario, precio
  order_id: número de pedido, pedido, número de ticket, folio
  status: estado, estado del pedido
  on_hand: existencias, inventario, cantidad
  void: anulado, anulada, cancelado
  cancelled: cancelado, cancelada, anulado, anulada
  sale: venta, pedido, factura
  return: devolución, reembolso, nota de crédito
  other: comisión, tarifa, compra, pago, transferencia, retiro
  balance: existencias, libre utilización
  reserved: reservado, comprometido
  arrival: fecha de entrega, fecha de llegada
  cancelled_on: fecha de cancelación, fecha de anulación
  draft: borrador
  single: ud, uds, unidad, pza, pieza
pt:
  date: data, data da venda, data do pedido, data de criação do pedido
  store_id: loja, filial
  product_id: código do produto, produto, nome do produto, descrição
  category: categoria
  units: quantidade, qtd, qtde, unidades
  revenue: receita por produtos, faturamento, receita, vendas, valor total, subtotal do produto
  price: preço unitário, preço unitário de venda do anúncio, valor unitário, preço
  order_id: id do pedido, número do pedido, nº de venda
  status: status do pedido, situação
  on_hand: estoque, quantidade
  cancelled: cancelado, cancelada, anulado
  sale: venda, fatura
  return: devolução, estorno
  other: taxa, pagamento, saque
  balance: utilização livre, saldo em estoque
  on_order: trânsito e te
  unit: um básica, unidade de medida
  arrival: data de entrega, previsão de entrega
  cancelled_on: data de cancelamento
  draft: rascunho
  single: und, unid, unidade, pç
  product_name: texto breve material, título do anúncio
it:
  date: data ordine, data vendita, giorno, settimana
  store_id: negozio, punto vendita
  product_id: codice articolo, codice prodotto, articolo, prodotto, descrizione
  category: reparto
  units: quantità, qtà, pezzi
  revenue: fatturato, incasso, importo, totale
  price: prezzo unitario, prezzo
  order_id: numero ordine, ordine, scontrino
  status: stato, stato ordine
  on_hand: giacenza, quantità
  cancelled: annullato, annullata, stornato
  sale: vendita, ordine, fattura
  return: reso, rimborso
  other: commissione, acquisto, bonifico
nl:
  date: besteldatum, verkoopdatum, dag
  store_id: winkel, filiaal, vestiging
  product_id: artikelcode, productnaam, omschrijving
  category: categorie, productgroep, artikelgroep
  brand: merk
  units: aantal, hoeveelheid
  revenue: omzet, bedrag, totaal
  price: stukprijs, prijs
  order_id: bestelnummer, ordernummer
  on_hand: voorraad, aantal
  cancelled: geannuleerd
  sale: verkoop, bestelling, factuur
  return: terugbetaling
  other: kosten, uitbetaling, inkoop, betaling
nordic:
  date: dato, ordredato, salgsdato, orderdatum, päivämäärä, päivä, uge, uke, vecka
  store_id: butik, butikk, myymälä, afdeling
  product_id: varenummer, varenr, vare, varenavn, produktnavn, produktnamn, tuote, tuotenumero, navn, namn
  category: kategori, varegruppe, varugrupp, tuoteryhmä
  units: antal, antall, mængde, määrä, kpl
  revenue: endelig pris, slutpris, omsætning, omsetning, omsättning, beløb, beløp, belopp, myynti, summa
  price: stykpris, enhetspris, styckpris, pris, hinta
  order_id: kvitteringsnummer, kvittonummer, ordrenummer, kuittinumero, tilausnumero
  status: tila
  on_hand: lager, beholdning, lagersaldo, varastosaldo
  cancelled: annulleret, kansellert, annullert, makulerad, avbruten, peruttu, peruutettu
  sale: salg, försäljning, myynti, faktura
  return: retur, refusion, återbetalning, palautus
  other: gebyr, avgift, udbetaling, utbetaling, utbetalning, køb, inköp
pl_cs:
  date: data sprzedaży, data zamówienia, datum prodeje, datum objednávky, tydzień
  store_id: sklep, prodejna, pobočka
  product_id: kod produktu, nazwa produktu, towar, nazwa towaru, zboží, název produktu
  category: kategoria, grupa towarowa
  units: ilość, liczba sztuk, množství, počet
  revenue: wartość netto, wartość, sprzedaż, przychód, tržba, tržby, celkem
  price: cena jednostkowa, cena
  order_id: numer zamówienia, číslo objednávky
  status: status zamówienia, stav
  on_hand: stan magazynowy, skladem
  cancelled: anulowane, anulowany, zrušeno, stornováno
  sale: sprzedaż, zamówienie, prodej
  return: zwrot, vratka
  other: opłata, prowizja, wypłata, zakup, poplatek, nákup
ru_uk:
  date: дата, дата продажи, дата заказа, дата продажу, неделя
  store_id: магазин, торговая точка, склад
  product_id: артикул, код товара, товар, номенклатура, наименование, назва
  category: категория, группа, категорія
  brand: бренд
  units: количество, кол-во, кількість
  revenue: выручка, сумма, продажи, сума, виручка
  price: цена, ціна
  order_id: номер заказа, номер чека, номер замовлення
  status: статус, статус заказа
  on_hand: остаток, залишок
  cancelled: отменён, отменено, скасовано
  sale: продажа, продаж
  return: возврат, повернення
  other: логистика, штраф, хранение, закупка, выплата, комиссия
  balance: в наличии, конечный остаток
  available: доступно
  reserved: в резерве, резерв
  unit: ед изм, единица измерения
  product_name: номенклатура, наименование
  arrival: дата поставки, дата поступления
  draft: черновик
  single: шт, шт.
tr:
  date: tarih, sipariş tarihi, satış tarihi
  store_id: mağaza, şube
  product_id: stok kodu, ürün kodu, barkod, ürün, ürün adı
  units: adet, miktar
  revenue: ciro, satış tutarı, tutar
  price: birim fiyat, fiyat
  order_id: sipariş numarası, sipariş no
  status: durum, sipariş statüsü, sipariş durumu
  on_hand: stok
  cancelled: iptal, iptal edildi
  sale: satış
  return: iade
  other: komisyon, alış, ödeme
zh:
  date: 日期, 销售日期, 銷售日期, 订单日期, 訂單日期, 订单成立日期, 訂單成立日期, 下单时间, 订单创建时间, 交易时间, 购药时间, 销售时间
  store_id: 门店, 門店, 门店名称, 门店编号, 店铺, 店鋪, 門市
  product_id: 商品编码, 商品編號, 货号, 貨號, 商品, 商品名称, 商品名稱, 产品名称
  product_name: 商品名称, 商品名稱, 产品名称, 单品名称
  category: 类别, 類別, 品类, 分类, 分類
  brand: 品牌
  units: 数量, 數量, 销量, 銷量, 销售数量, 购买数量
  revenue: 实收金额, 销售额, 銷售額, 销售金额, 金额, 金額
  price: 单价, 單價, 售价
  order_id: 订单号, 订单编号, 訂單編號
  status: 订单状态, 訂單狀態, 状态, 狀態
  on_hand: 库存, 庫存, 库存数量
  void: 作废, 作廢
  cancelled: 已取消, 取消, 交易关闭, 不成立, 已作废
  sale: 销售, 銷售, 订单
  return: 退货, 退貨, 退款
  other: 采购, 採購, 手续费, 提现, 服务费
  unit: 单位
  arrival: 预计到货日期, 到货日期
  single: 个, 個, 件
ja:
  date: 日付, 売上日, 注文日, 販売日, 取引日, 取引日時, 注文日時, 年月日, 会計日
  store_id: 店舗, 店舗名, 店舗コード
  product_id: 商品コード, 品番, janコード, 商品名, 品名, メニュー名
  category: カテゴリ, カテゴリー, 部門, 部門名, カテゴリー名
  brand: ブランド
  units: 個数, 販売数, 販売数量, 売上数量, 点数, 注文数量
  revenue: 売上, 売上金額, 純売上, 売上高, 小計
  price: 単価, 販売単価, 価格
  order_id: 注文番号, 取引id, 伝票番号, 取引no
  status: ステータス, 注文ステータス
  on_hand: 在庫, 在庫数
  void: 取消, 取消区分
  cancelled: キャンセル, キャンセル済み, 取消
  sale: 売上, 販売, 注文
  return: 返品, 返金
  other: 仕入, 手数料, 振込み, 入金
  arrival: 納期, 入荷予定日
  single: 点
ko:
  date: 날짜, 일자, 판매일, 판매일자, 주문일, 주문일시, 결제일
  store_id: 매장, 매장명, 점포, 지점
  product_id: 상품코드, 상품번호, 상품, 상품명, 품목
  category: 카테고리, 분류
  brand: 브랜드
  units: 수량, 판매수량
  revenue: 매출, 매출액, 판매금액, 금액
  price: 단가, 판매가
  order_id: 주문번호
  status: 주문상태, 상태
  on_hand: 재고, 재고수량
  cancelled: 취소, 주문취소, 취소완료
  sale: 판매, 매출
  return: 반품, 환불
  other: 매입, 수수료, 정산
vi:
  date: ngày đặt hàng, ngày bán, ngày, thời gian
  store_id: cửa hàng, chi nhánh
  product_id: mã sản phẩm, mã hàng, sku sản phẩm, tên sản phẩm, tên hàng, sản phẩm
  category: danh mục, nhóm hàng
  brand: thương hiệu
  units: số lượng
  revenue: doanh thu, thành tiền
  price: đơn giá, giá ưu đãi, giá bán
  order_id: mã đơn hàng, mã hóa đơn
  status: trạng thái đơn hàng, trạng thái
  on_hand: tồn kho
  cancelled: đã hủy, đã huỷ, hủy
  sale: bán hàng
  return: trả hàng, hoàn tiền
  other: phí, nhập hàng, rút tiền
th:
  date: วันที่, วันที่ทำการสั่งซื้อ, วันที่ขาย
  store_id: สาขา, ร้านค้า
  product_id: รหัสสินค้า, ชื่อสินค้า, สินค้า
  category: หมวดหมู่, หมวดหมู่สินค้า
  units: จำนวน
  revenue: ยอดขาย, ราคาขายสุทธิ
  price: ราคาขาย, ราคาต่อหน่วย
  order_id: หมายเลขคำสั่งซื้อ
  status: สถานะการสั่งซื้อ, สถานะ
  on_hand: คงเหลือ
  cancelled: ยกเลิกแล้ว, ยกเลิก
id_ms:
  date: tanggal, tarikh, waktu pesanan dibuat, tanggal pesanan
  store_id: toko, cabang, kedai
  product_id: kode produk, kode barang, nama produk, nama barang, produk
  units: kuantitas, kuantiti, jumlah produk, jumlah
  revenue: penjualan, total harga produk, total harga
  price: harga satuan, harga setelah diskon, harga
  order_id: no pesanan, nomor pesanan
  status: status pesanan
  cancelled: batal, dibatalkan
hi:
  date: दिनांक, तारीख
  store_id: दुकान, शाखा
  product_id: उत्पाद, वस्तु
  category: श्रेणी
  units: मात्रा
  revenue: बिक्री, राशि
  price: मूल्य, दर
  status: स्थिति
  cancelled: रद्द
# These are the last to be tried, as many exports have them for something else.
any:
  revenue: total
