from networks import day, network_of, positions_in

KEYS = {"store_id": "A", "product_id": "a"}


def position(stock, deliveries=(), sales=(), **given):
    rows = {"stock": stock, "deliveries": deliveries}
    network = network_of(
        [{"a": 1}], **{name: [KEYS | row for row in own] for name, own in rows.items()}, **given
    )
    sold = [KEYS | {"sales_grain": "day"} | row for row in sales]
    return positions_in(network, sales=sold).row(named=True)


def test_a_count_is_brought_forward_by_what_was_sold_and_received_since():
    found = position(
        [{"on_hand": 100, "on_order": 50, "counted_on": day(-3)}],
        deliveries=[
            {"date": day(-1), "units": 20},
            {"date": day(2), "units": 10},
            {"date": day(-9), "units": 99},
        ],
        sales=[{"date": day(-3), "units": 7}, {"date": day(-2), "units": 30}],
    )
    assert [found[name] for name in ("on_hand", "on_order", "undated_units")] == [90, 30, 20]


def test_a_weekly_total_is_spread_over_its_days():
    week = {"date": day(-6), "sales_grain": "week", "units": 70}
    assert position([{"on_hand": 100, "counted_on": day(-2)}], sales=[week])["on_hand"] == 80


def test_bins_add_up_and_only_the_newest_count_is_used():
    counts = [(10, day(0)), (-4, day(0)), (500, day(-7))]
    assert position([{"on_hand": units, "counted_on": on} for units, on in counts])["on_hand"] == 6


def test_what_is_out_of_date_is_not_stock():
    found = position([{"on_hand": 10, "expires_on": day(0)}, {"on_hand": 4, "expires_on": day(3)}])
    assert (found["on_hand"], found["expired_units"]) == (4, 10)


def test_no_count_is_not_a_count_of_zero():
    assert position([])["on_hand"] is None


def test_reserved_stock_and_cancelled_deliveries_are_not_counted_on():
    found = position(
        [{"on_hand": 100, "reserved": 30}], [{"date": day(3), "units": 50, "status": "Cancelled"}]
    )
    assert (found["on_hand"], found["on_order"]) == (70, 0)


def test_a_delivery_that_is_in_a_later_count_is_not_on_order_too():
    coming = [{"date": day(1), "units": 50}, {"date": day(2), "units": 7}]
    assert position([{"on_hand": 100, "counted_on": day(1)}], coming)["on_order"] == 7


def test_a_newer_count_moves_today_and_an_older_one_is_brought_forward_by_the_forecast():
    counts = zip("abcd", [day(3), day(3), None, day(400)], strict=True)
    stock = [
        {"store_id": "A", "product_id": name, "on_hand": 50, "counted_on": on}
        for name, on in counts
    ]
    network = network_of([{name: 1} for name in "abcd"], stock=stock)
    assert network.today == day(4)
    assert positions_in(network)["on_hand"].to_list() == [50, 50, 47, 50]


def test_a_delivery_counts_only_for_what_is_still_to_come():
    coming = {"store_id": "A", "product_id": "a", "date": day(3), "units": 10}
    rows = [
        {"received_units": 3, "cancelled_units": 1},
        {"received_units": 10},
        {"status": "Draft"},
        {"status": "Cancelled by supplier."},
        {"status": "Storniert"},
        {"cancelled_on": day(0)},
    ]
    network = network_of([{"a": 1}], deliveries=[coming | each for each in rows])
    assert network.files.deliveries["units"].to_list() == [6]


def test_a_delivery_that_came_early_is_in_the_count_and_not_on_order_too():
    deliveries = [
        {"date": day(3), "units": units, "status": word}
        for units, word in ((50, "Received"), (7, "Invoiced"))
    ]
    assert position([{"on_hand": 100}], deliveries)["on_order"] == 7
