"""Runs the forecasters over every fold."""

from collections.abc import Iterator, Mapping
from itertools import groupby

from shelfcast.core.training import Group
from shelfcast.forecast.fitting.in_partitions import in_partitions
from shelfcast.forecast.fitting.members import Assumptions, Backtest, Extension, Member
from shelfcast.forecasters.catalogue import entries_for
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import learned_partitions, learned_sample
from shelfcast.loading.tables import only_row
from shelfcast.runtime.progress import Progress, say
from shelfcast.runtime.work_folder import Tables


def fit_members(loader: Loader, groups: Mapping[str, list[Group]]) -> Iterator[Tables]:
    """`groups` are the tuning groups of each forecaster that runs."""
    members, steps = _members(loader, groups), only_row(loader.relation("order_reach"))
    extensions = Extension.needed_for(loader, steps["reach"], steps["needed_today"])
    yield from in_partitions("forecasters", loader, [*members, *extensions, Assumptions.of(loader)])
    yield from (member.left_out(loader) for member in members)
    for reuse, alike in groupby([*members, *extensions], Backtest.reuse):
        say(f"{', '.join(each.label for each in alike)}: {reuse}")


def _members(loader: Loader, groups: Mapping[str, list[Group]]) -> list[Member]:
    members = [
        Member.of(name, name, loader, groups[name], loader.folds.origins)
        for name in entries_for(loader.settings)
        if name in groups
    ]
    if len(learned_partitions(loader)) == 1:
        return members
    # They all have the same tuning groups.
    sample = loader.of(learned_sample(loader, [group.series for group in members[0].groups]))
    with Progress("training", 1):
        return [member.trained_on(sample) for member in members]
