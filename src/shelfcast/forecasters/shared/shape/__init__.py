"""The plain shape of each node's demand: weekdays, peaks, season, growth and changes in trading.

Each is a factor of [nodes, periods + horizon], which stays at 1 unless the node's own history
shows otherwise. A forecaster divides demand by them, fits what is left, and multiplies back.
"""

from shelfcast.forecasters.shared.shape.factors import Shape, season_of_totals, shape_of, without
from shelfcast.forecasters.shared.shape.season import LEAST_FACTOR

__all__ = ["LEAST_FACTOR", "Shape", "season_of_totals", "shape_of", "without"]
