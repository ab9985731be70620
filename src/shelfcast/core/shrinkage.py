"""How far evidence is believed over a prior. `worth` is the evidence that the prior counts for."""

from typing import TypeVar

import numpy as np

from shelfcast.core.arrays import Floats

#: As a multiple of the size that nine in ten are below.
MOST_SAY = 10

Amount = TypeVar("Amount", float, Floats)


def credibility(evidence: Amount, worth: float) -> Amount:
    """The weight of what was seen, from 0 to 1 (Bühlmann's factor)."""
    return evidence / (evidence + worth)


def shrunk(seen: Floats | float, prior: Floats | float, evidence: Amount, worth: float) -> Floats:
    """An estimate that moves from the prior to what was seen as the evidence grows."""
    trust = credibility(evidence, worth)
    return np.asarray(trust * seen + (1 - trust) * prior)


def shrunk_mean(total: Floats, count: Floats, prior: Floats | float, worth: float) -> Floats:
    """The same for a mean, from its total, so that a count of zero needs no care."""
    return np.asarray((total + worth * prior) / (count + worth))


def limited_say(sizes: Floats) -> Floats:
    """Weights of at most 1, with which no one of these positive sizes sets a figure for all the rest."""
    most = MOST_SAY * np.nanquantile(sizes, 0.9, method="lower")
    return np.asarray(np.minimum(most / sizes, 1))
