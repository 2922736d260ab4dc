import random

import networkx as nx
import numpy as np
import pytest
from graphs import random_cactus, random_multigraph

from costcolor._model.network import Network
from costcolor._solvers.cactus.solver import find_blocks


def meshed_edges(ends):
    """Those in a block with more edges than vertices. Each edge is cut in two, since some are parallel."""
    graph = nx.Graph((end, ~edge) for edge, pair in enumerate(ends) for end in pair)
    blocks = [
        block for block in nx.biconnected_components(graph) if graph.subgraph(block).size() > len(block)
    ]
    return {~v for block in blocks for v in block if v < 0}


@pytest.mark.parametrize("seed", range(60))
def test_the_core_is_the_meshed_blocks_and_the_ways_between_them(seed):
    rng = random.Random(seed)
    # Thin random graphs have lone edges, stars and unused vertices among their components.
    edges = random_multigraph(rng, 40, rng.randint(5, 45)) if seed % 3 else random_cactus(rng, 30)
    network = Network.without_loops(np.array(edges, np.int32), np.max(edges) + 2)
    ends, tree = network.ends.tolist(), find_blocks(network)
    core, meshed = set(tree.core_edges().tolist()), meshed_edges(ends)
    assert sorted([*core, *tree.hanging_edges()]) == list(range(len(ends)))
    assert meshed <= core
    rest = nx.MultiGraph([ends[edge] for edge in core])
    in_meshes = {v for edge in meshed for v in ends[edge]}
    joints = set(nx.articulation_points(nx.Graph(rest)))
    for block in nx.biconnected_components(nx.Graph(rest)):
        assert len(block & (joints | in_meshes)) >= 2
