"""The dynamic program along a cycle."""

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.bins import flat_from
    from costcolor._solvers.cactus.compiled.blocks import BlockTree
    from costcolor._solvers.cactus.compiled.tables import FAR, VertexTables
    from costcolor._solvers.compiled.arrays import grown_ints, new_costs, new_ints, new_longs
    from costcolor._solvers.compiled.native import NEVER, Cost, Costs, Int, Ints, Long, Longs
    from costcolor._solvers.compiled.pulse import Pulse

# An edge of a cycle has two neighbours in it, so one of any three colours is open to it.
CHOICES = cython.declare(cython.const[Int], 3)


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
    candidate: Ints  # falling within an inner layer
    used: Long
    widest: Int
    widest_loaded: Long
    origins: Int
    value: Costs
    best: Costs  # these three by origin
    best_color: Ints
    runner_up: Costs

    def __init__(self, tables: VertexTables, pulse: Pulse) -> None:
        self.tree = tables.tree
        self.tables = tables
        self.pulse = pulse
        self.colors = tables.weight.shape[0]
        self.widest = self.tree.max_degree + CHOICES
        self.layer_start = new_longs(self.tree.size + 1)
        self.candidate = new_ints(CHOICES * self.tree.size)
        self.value = new_costs(1)
        self.best = new_costs(self.widest)
        self.best_color = new_ints(self.widest)
        self.runner_up = new_costs(self.widest)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def load(self, block: Int, first: Ints, last: Ints, tops: Int) -> Int:
        """List the candidates. The top edges get the first `tops` colours of `first` and of `last`."""
        self.block = block
        self.last = self.tree.length[block] - 1
        self.used = self.widest_loaded = 0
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
            self.widest_loaded = max(self.widest_loaded, self.used - self.layer_start[layer])
        self.layer_start[self.last + 1] = self.used
        return 0

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def grow(self, size: Long) -> Int:
        self.candidate = grown_ints(self.candidate, size)
        return 0

    @cython.cfunc
    @cython.nogil
    def list_inner(self, u: Int, v: Int) -> cython.void:
        """Within a stretch that both ends treat alike, a higher colour is no dearer: keep its top three.

        With b edges below one end, a colour past b + 1 saves nothing there, and at the other end no more
        than it costs. So b + 2 is the last one needed: if the neighbours have b + 1 and b + 2, b will do.
        """
        below = min(self.tree.below[u], self.tree.below[v])
        taken: Int = 0
        for color in range(min(below + CHOICES, self.colors) - 1, -1, -1):
            if taken < CHOICES:
                self.candidate[self.used] = color
                self.used += 1
                taken += 1
            if color > 0 and (self.tables.starts_stretch(u, color) or self.tables.starts_stretch(v, color)):
                taken = 0

    @cython.cfunc
    @cython.nogil
    def width(self, layer: Int) -> Int:
        return self.layer_start[layer + 1] - self.layer_start[layer]

    @cython.cfunc
    @cython.nogil
    def color_at(self, layer: Int, place: Int) -> Int:
        return self.candidate[self.layer_start[layer] + place]

    @cython.cfunc
    @cython.nogil
    def values_at(self, layer: Int, place: Int) -> Long:
        """A single origin keeps every layer, for the way back. Several keep only the last two."""
        if self.origins == 1:
            return self.layer_start[layer] + place
        return ((layer & 1) * self.widest_loaded + place) * self.origins

    @cython.cfunc
    @cython.nogil
    def cost_at(self, layer: Int, place: Int, origin: Int) -> Cost:
        return self.value[self.values_at(layer, place) + origin]

    @cython.cfunc
    @cython.nogil
    def narrowest(self) -> Int:
        """The inner layer with the fewest candidates."""
        best: Int = 1
        for layer in range(2, self.last):
            if self.width(layer) < self.width(best):
                best = layer
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def sweep(self, start: Int, stop: Int) -> Int:
        """Cost every candidate of layer `stop` from each one of layer `start`, whose weight is left out.

        Those origins go side by side, so that they share the lookups in the nodes' tables.
        """
        self.origins = self.width(start)
        needed: Long = self.used if self.origins == 1 else 2 * self.widest_loaded * self.origins
        if needed > self.value.shape[0]:
            self.grow_values(needed)
        direction: Int = 1 if stop > start else -1
        self.first_step(start, start + direction)
        layer = start + direction
        while layer != stop:
            self.step(layer, layer + direction)
            layer += direction
        return 0

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def grow_values(self, size: Long) -> Int:
        self.value = new_costs(2 * size)
        return 0

    @cython.cfunc
    @cython.nogil
    def own_weight(self, layer: Int, color: Int) -> Cost:
        return self.tables.weight[color] if 0 < layer < self.last else 0

    @cython.cfunc
    @cython.nogil
    def crossing(self, node: Int, before: Int, after: Int) -> Cost:
        return self.tables.on_cycle(node, before, after) if before != after or after == FAR else NEVER

    @cython.cfunc
    @cython.nogil
    def first_step(self, source: Int, target: Int) -> cython.void:
        node = self.block + min(source, target)
        below = self.tree.below[node]
        bins_at, regrets_at = self.tables.bins_at[node], self.tables.regrets_at[node]
        at = self.values_at(target, 0)
        for place in range(self.width(target)):
            color = self.color_at(target, place)
            weight: Cost = self.own_weight(target, color)
            from_far: Cost = weight + self.tables.beside_far(below, bins_at, regrets_at, color)
            hole = min(color, below + 1)
            weight -= self.tables.weight[hole] if below else 0
            for origin in range(self.layer_start[source], self.layer_start[source + 1]):
                before = self.candidate[origin]
                cost: Cost = from_far
                if before < flat_from(below):
                    cost = weight + self.tables.beside_hole(bins_at, regrets_at, before, hole)
                self.value[at] = cost if before != color or color == FAR else NEVER
                at += 1
        self.pulse.spend(self.width(target) * cython.cast(Long, self.origins))

    @cython.cfunc
    @cython.nogil
    def step(self, source: Int, target: Int) -> cython.void:
        """The usual numbers of origins are constants, so that the compiler unrolls the loops over them."""
        if self.origins == 1:
            self.cross(source, target, 1)
        elif self.pulse.stopped:
            return
        elif self.origins == CHOICES:
            self.cross(source, target, CHOICES)
        else:
            self.cross(source, target, self.origins)

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def cross(self, source: Int, target: Int, origins: Long) -> cython.void:
        """Cross one node. It tells no far colour from another, so only the best two of those can matter."""
        node = self.block + min(source, target)
        below = self.tree.below[node]
        bins_at, regrets_at = self.tables.bins_at[node], self.tables.regrets_at[node]
        far = self.rank_far_colors(source, flat_from(below), origins)
        at = self.values_at(target, 0)
        near_at = self.values_at(source, far)
        first_near: Long = self.layer_start[source] + far
        for place in range(self.width(target)):
            color = self.color_at(target, place)
            weight: Cost = self.own_weight(target, color)
            extra: Cost = weight + self.tables.beside_far(below, bins_at, regrets_at, color)
            for origin in range(origins):
                best: Cost = self.runner_up[origin] if self.best_color[origin] == color else self.best[origin]
                self.value[at + origin] = min(NEVER, extra + best)
            hole = min(color, below + 1)
            weight -= self.tables.weight[hole] if below else 0
            before = near_at
            for other in range(first_near, self.layer_start[source + 1]):
                near = self.candidate[other]
                if near != color:
                    extra = weight + self.tables.beside_hole(bins_at, regrets_at, near, hole)
                    for origin in range(origins):
                        self.value[at + origin] = min(
                            self.value[at + origin], self.value[before + origin] + extra
                        )
                before += origins
            at += origins
        self.pulse.spend(self.width(target) * origins * (self.width(source) - far + 1))

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def rank_far_colors(self, layer: Int, flat: Int, origins: Long) -> Int:
        """Find each origin's best two of an inner layer's colours from `flat` on, and count those colours."""
        far: Int = 0
        while far < self.width(layer) and self.color_at(layer, far) >= flat:
            far += 1
        at = self.values_at(layer, 0)
        for origin in range(origins):
            best: Cost = NEVER
            runner_up: Cost = NEVER
            winner: Int = 0
            for place in range(far):
                cost: Cost = self.value[at + place * origins + origin]
                runner_up = min(runner_up, max(cost, best))
                winner = place if cost < best else winner
                best = min(cost, best)
            self.best[origin], self.runner_up[origin] = best, runner_up
            self.best_color[origin] = self.color_at(layer, winner)
        return far

    @cython.cfunc
    @cython.nogil
    def color_before(self, layer: Int, color: Int) -> Int:
        """After a sweep from a single origin in layer 0: the best colour before `color` in `layer`."""
        least: Cost = NEVER
        winner = self.color_at(layer - 1, 0)
        for place in range(self.width(layer - 1) if layer > 1 else 0):
            before = self.color_at(layer - 1, place)
            cost: Cost = self.cost_at(layer - 1, place, 0) + self.crossing(
                self.block + layer - 1, before, color
            )
            if cost < least:
                least, winner = cost, before
        return winner
