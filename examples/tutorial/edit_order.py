"""Does what a buyer would do in Excel: changes one product's quantity in a purchase order.

Usage: python edit_order.py ORDER PRODUCT QUANTITY
"""

import sys

import openpyxl

path, product, quantity = sys.argv[1:]
book = openpyxl.load_workbook(path)
rows = list(book.active.iter_rows())
place = next(cell.column for row in rows for cell in row if cell.value == "Quantity")
line = next(row for row in rows if row[0].value == product)
line[place - 1].value = int(quantity)
book.save(path)
