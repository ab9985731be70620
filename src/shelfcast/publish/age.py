"""Says how old the sales are."""

from datetime import UTC, datetime

from shelfcast.publish.marts import Marts


def age_of_sales(marts: Marts) -> str | None:
    """A sentence about the run that is being published; None if there is no such run or date."""
    [run] = marts.rows("""
        select arg_max(last_sale_on, started_at) as last_day,
            (select min(period_start) from {fct_forecasts} where horizon = 2) as second_period
        from {fct_runs} where status = 'green'
    """)
    if run["last_day"] is None:
        return None
    today = datetime.now(UTC).date()
    days = (today - run["last_day"]).days
    when = (
        f"{abs(days):,} day{'s' * (abs(days) != 1)} {'before' if days >= 0 else 'after'} this build"
    )
    is_past = run["second_period"] is not None and run["second_period"] <= today
    return f"The sales end on {run['last_day']}, {when}{', so the forecast begins in the past' * is_past}."
