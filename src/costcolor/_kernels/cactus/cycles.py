"""The dynamic program along a cycle."""

import cython

if not cython.compiled:
    from costcolor._kernels.arrays import grown_ints, new_costs, new_ints, new_longs
    from costcolor._kernels.cactus.bins import flat_from
    from costcolor._kernels.cactus.blocks import BlockTree
    from costcolor._kernels.cactus.tables import FAR, VertexTables
    from costcolor._kernels.native import NEVER, Cost, Costs, Int, Ints, Long, Longs
    from costcolor._kernels.pulse import Pulse

# An edge of a cycle has two neighbours in it, so one of any three colours is open to it.
CHOICES = cython.declare(Int, 3)


@cython.final
@cython.cclass
class CycleWalker:
    """Each edge of the cycle is a layer of candidate colours; a step crosses the node between two layers.

    The weights of the two top edges are left out: the merge at the top vertex accounts for them.
    """

    tree: BlockTree
    tables: VertexTables
    pulse: Pulse
    colors: Int
    block: Int
    last: Int  # the last layer
    layer_start: Longs
    candidate: Ints
    came_from: Ints  # by candidate: its best predecessor's place in that layer
    used: Long
    value: Costs  # two layers' worth, chosen by the layer's parity
    widest: Int

    def __init__(self, tables: VertexTables, pulse: Pulse) -> None:
        self.tree = tables.tree
        self.tables = tables
        self.pulse = pulse
        self.colors = tables.weight.shape[0]
        self.widest = self.tree.max_degree + CHOICES
        self.layer_start = new_longs(self.tree.size + 1)
        self.candidate = new_ints(CHOICES * self.tree.size)
        self.came_from = new_ints(CHOICES * self.tree.size)
        self.value = new_costs(2 * self.widest)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def load(self, block: Int, first: Ints, last: Ints, tops: Int) -> Int:
        """List the candidates. The top edges get the first `tops` colours of `first` and of `last`."""
        self.block = block
        self.last = self.tree.length[block] - 1
        self.used = 0
        for layer in range(self.last + 1):
            if self.used + self.widest > self.candidate.shape[0]:
                self.grow(self.used + self.widest)
            self.layer_start[layer] = self.used
            if 0 < layer < self.last:
                self.list_inner(block + layer - 1, block + layer)
            else:
                for i in range(tops):
                    self.candidate[self.used + i] = last[i] if layer else first[i]
                self.used += tops
        self.layer_start[self.last + 1] = self.used
        return 0

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def grow(self, size: Long) -> Int:
        self.candidate = grown_ints(self.candidate, size)
        self.came_from = new_ints(self.candidate.shape[0])
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def list_inner(self, u: Int, v: Int) -> cython.void:
        """Within a stretch that both ends treat alike, a higher colour is no dearer: keep its top three."""
        flat = flat_from(max(self.tree.below[u], self.tree.below[v]))
        taken: Int = 0
        for color in range(min(flat + CHOICES, self.colors) - 1, -1, -1):
            if taken < CHOICES:
                self.candidate[self.used] = color
                self.used += 1
                taken += 1
            if color > 0 and (self.tables.starts_stretch(u, color) or self.tables.starts_stretch(v, color)):
                taken = 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def width(self, layer: Int) -> Int:
        return self.layer_start[layer + 1] - self.layer_start[layer]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def color_at(self, layer: Int, place: Int) -> Int:
        return self.candidate[self.layer_start[layer] + place]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def cost_at(self, layer: Int, place: Int) -> Cost:
        return self.value[(layer & 1) * self.widest + place]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def narrowest(self) -> Int:
        """The inner layer with the fewest candidates."""
        best: Int = 1
        for layer in range(2, self.last):
            if self.width(layer) < self.width(best):
                best = layer
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def sweep(self, start: Int, place: Int, stop: Int) -> cython.void:
        """From one candidate of layer `start`, its weight left out, cost every candidate of layer `stop`."""
        direction: Int = 1 if stop > start else -1
        self.value[(start & 1) * self.widest + place] = 0
        self.step(start, start + direction, place, place + 1)
        layer = start + direction
        while layer != stop:
            self.step(layer, layer + direction, 0, self.width(layer))
            layer += direction

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def step(self, source: Int, target: Int, low: Int, high: Int) -> cython.void:
        node = self.block + min(source, target)
        for place in range(self.width(target)):
            color = self.color_at(target, place)
            best: Cost = NEVER
            winner = low
            for other in range(low, high):
                before = self.color_at(source, other)
                if before != color or color == FAR:
                    cost: Cost = self.cost_at(source, other) + self.tables.on_cycle(node, before, color)
                    if cost < best:
                        best = cost
                        winner = other
            if 0 < target < self.last:
                best += self.tables.weight[color]
            self.value[(target & 1) * self.widest + place] = best
            self.came_from[self.layer_start[target] + place] = winner
        self.pulse.spend(self.width(target) * cython.cast(Long, high - low))
