"""Changes that a node's own total hides: those of one weekday, and those of its whole store or product.

A slow seller's sales are too few to show that they have doubled, or paused. So each change is looked
for in the sum of a group too, and holds for the members that show none of their own.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Floats, Ints, mean_of_known, median_of_known, ratio, sum_by
from shelfcast.forecasters.shared.shifts import find_shifts, shifts_in
from shelfcast.forecasters.shared.transform import OFFSET

#: A run of zeros was a closure if chance would put one in a whole record so seldom.
CHANCE_OF_A_FALSE_CLOSURE = 1e-4
NEARLY_ALWAYS = 0.9


class Change(NamedTuple):
    kind: Literal["weekday", "step", "closure"]
    #: The weekday, or what the nodes have in common.
    subject: str
    nodes: Ints
    #: The periods of the dates that it touched, and what it multiplies them by.
    periods: slice
    factor: float
    #: The first period from which things have been as they are now.
    since: int


def factors_of(changes: list[Change], history: Panel) -> Floats:
    factors = np.ones((len(history), len(history.dates)), np.float32)
    for change in changes:
        factors[change.nodes, change.periods] *= change.factor
    return factors


def weekday_changes(history: Panel) -> Iterator[Change]:
    """Each weekday is a weekly series of its own, measured against the middle day of its week."""
    cycle, skipped = history.periods_in.cycle, history.periods % history.periods_in.cycle
    if cycle == 1 or history.periods < cycle:
        return
    weeks = history.demand[:, skipped:].reshape(len(history), -1, cycle)
    # Only a node that nearly always sells on some weekday can show that it has stopped selling on another.
    sells = np.where(np.isnan(weeks), np.nan, weeks > 0)
    nodes = np.flatnonzero((mean_of_known(sells) >= NEARLY_ALWAYS).any(1))
    weeks = weeks[nodes]
    middle = median_of_known(np.where(weeks > 0, weeks, np.nan).reshape(-1, cycle))
    shares = ratio(weeks, middle.reshape(*weeks.shape[:2], 1)).mT.reshape(-1, weeks.shape[1])
    by_week = replace(history, grain="week")
    shifts = find_shifts(np.log(shares + OFFSET), by_week, longest=shares.shape[1])

    levels = np.column_stack(shifts.levels(shares, by_week))
    for row in np.flatnonzero(shifts.size):
        before, after = levels[row]
        node, first = nodes[row // cycle], skipped + int(row) % cycle
        start = first + cycle * int(shifts.start[row])
        # The smaller of the two is scaled, as it may be zero.
        periods = slice(first, start, cycle) if before < after else slice(start, None, cycle)
        factor, weekday = min(before, after) / max(before, after), history.dates[first].item()
        yield Change("weekday", f"{weekday:%A}", np.array([node]), periods, factor, start)


def group_changes(demand: Floats, history: Panel) -> Iterator[Change]:
    """`demand` has the calendar taken out. A store's changes are taken out before a product's are sought."""
    demand = demand.copy()
    for subject, group in groups_of(history):
        for find in (_closures, _steps):
            for change in list(find(demand, group, subject, history)):
                demand[change.nodes, change.periods] /= change.factor or np.nan
                yield change


def groups_of(history: Panel) -> Iterator[tuple[str, Ints]]:
    """What nodes can have in common, and [nodes] their groups, numbered from 0."""
    category, product, store = history.keys.T
    item = ("product", product) if product.max() >= 0 else ("category", category)
    for subject, codes in (("store", store), item):
        members, group = np.unique(codes, return_inverse=True)
        if len(members) < len(group):
            yield subject, group


def _closures(demand: Floats, group: Ints, subject: str, history: Panel) -> Iterator[Change]:
    """Runs of zeros that have ended. One that goes on is a stop, and one of many months is a season."""
    index, periods_in = sales_index(demand, group, history), history.periods_in
    # Each sale, and the run of zeros from it to its group's next one.
    member, sold = np.nonzero(index > 0)
    zeros_so_far = (index == 0).cumsum(1)[member, sold]
    runs = np.where(np.diff(member) == 0, np.diff(zeros_so_far), 0)
    long = np.flatnonzero((runs >= periods_in.window("stop")) & (runs <= periods_in.quarter))

    zeros_by_run = np.zeros((len(index), history.periods + 1), int)
    np.add.at(zeros_by_run, (member[:-1], runs), runs)
    in_shorter_runs = zeros_by_run.cumsum(1)[member[long], runs[long] - 1]
    sales = np.bincount(member)[member[long]]
    # Jeffreys' prior adds half a zero and half a sale.
    ordinary_zeros = in_shorter_runs + 0.5
    chance_of_zero = ordinary_zeros / (ordinary_zeros + sales + 0.5)
    for run in long[sales * chance_of_zero ** runs[long] < CHANCE_OF_A_FALSE_CLOSURE]:
        first, reopened = int(sold[run]) + 1, int(sold[run + 1])
        nodes = np.flatnonzero(group == member[run])
        yield Change("closure", subject, nodes, slice(first, reopened), 0, reopened)


def _steps(demand: Floats, group: Ints, subject: str, history: Panel) -> Iterator[Change]:
    if history.is_planned is not None:
        demand = np.where(history.is_planned, np.nan, demand)
    for member in np.flatnonzero(shifts_in(sales_index(demand, group, history), history).size):
        nodes = np.flatnonzero(group == member)
        nodes = nodes[shifts_in(demand[nodes], history).size == 0]
        if len(nodes) < 2:
            continue
        index = sales_index(demand[nodes], np.zeros(len(nodes), int), history)
        shifts = shifts_in(index, history)
        # It has to show in each half of them, so that no one series moves the rest.
        halves = sales_index(demand[nodes], np.arange(len(nodes)) % 2, history)
        before, after = shifts.levels(np.vstack([index, halves]), history)
        whole, *of_halves = after - before
        if shifts.size[0] and after[0] > 0 and all(each / whole > 1 / 2 for each in of_halves):
            start = int(shifts.start[0])
            yield Change("step", subject, nodes, slice(start), float(before[0] / after[0]), start)


def sales_index(demand: Floats, group: Ints, history: Panel) -> Floats:
    """[groups, periods] what the members that were on sale sold, over what they usually do."""
    usual = mean_of_known(demand[:, -history.year :])[:, None]
    is_known = np.isfinite(demand) & (usual > 0)
    sold, expected = (
        sum_by(np.where(is_known, each, 0), group, group.max() + 1) for each in (demand, usual)
    )
    return ratio(sold, expected)
