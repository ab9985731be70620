from shelfcast.publish.workbook import sheet_name


def test_sheet_names_are_ones_that_excel_opens():
    taken = set()
    suppliers = [
        "A/B: [x]?",
        "acme",
        "ACME",
        "'t Hoekje'",
        "History",
        None,
        "***",
        "x" * 40,
        "x" * 41,
    ]
    assert [sheet_name(supplier, taken) for supplier in suppliers] == [
        "A B   x", "acme", "ACME (2)", "t Hoekje", "History (2)", "No supplier", "Supplier",
        "x" * 31, "x" * 27 + " (2)",
    ]  # fmt: skip
