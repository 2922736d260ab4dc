"""`distance=2` alone on a forest, without listing the tasks that are near each other."""

import numpy as np

from costcolor._model.demands import Demands
from costcolor._model.exact import exact_sum, product
from costcolor._model.network import Network
from costcolor._model.plan import Plan
from costcolor._model.setting import Setting
from costcolor._solvers.general.components import Components
from costcolor._solvers.rules.kernel_timetable import space_forest

SMALL_TASKS = 20_000  # up to here, the general method goes on to lower the cost


def spaced_forest(setting: Setting, rules: Demands, max_colors: int | None) -> Plan | None:
    """The fewest slots are the most tasks at the two ends of one (Faudree, Gyárfás, Schelp and Tuza 1990)."""
    costs, aims, ends = setting.costs, setting.aims, setting.edge_list.ends
    is_plain = setting.durations is None and aims.are_classic and not costs.is_table and costs.usable is None
    if (
        rules.distance != 2
        or not rules.within(["distance"])
        or not is_plain
        or (ends[:, 0] == ends[:, 1]).any()
    ):
        return None
    network = Network(np.ascontiguousarray(ends), len(setting.edge_list.labels))
    if network.edges + Components(network).count != np.count_nonzero(network.degree):
        return None
    needed = int(network.degree[ends].sum(axis=1).max()) - 1
    if any(limit is not None and limit < needed for limit in (costs.slots, max_colors)):
        return None
    prices = costs.prices(np.arange(costs.slots or 2))
    if prices.min() < prices.max() and network.edges <= SMALL_TASKS:
        return None
    moments = space_forest(network.ends.ravel(), network.vertices)
    colors = moments if costs.by_time is None else costs.by_time[moments]
    factors = np.ones(network.edges, np.int64) if costs.factors is None else costs.factors
    values = {"unplaced": 0, "slots": needed, "cost": exact_sum(costs.of_edges(colors))}
    bounds = values | {"cost": exact_sum(product(factors, prices.min(keepdims=True)))}
    return Plan.of(aims.goals, colors, values, bounds, needed)
