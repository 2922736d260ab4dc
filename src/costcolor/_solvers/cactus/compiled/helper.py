"""Lets another thread take one share of a tree's nodes, in the first pass up and the first pass down."""

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.passes import CactusPasses
    from costcolor._solvers.cactus.compiled.tables import VertexTables
    from costcolor._solvers.compiled.native import Bytes, Flag, Int


@cython.final
@cython.cclass
class Helper:
    """Its own passes write into the main ones' arrays by node, but have their own tables and caches."""

    main: CactusPasses
    own: CactusPasses
    share: Int

    def __init__(self, main: CactusPasses, own: CactusPasses, shares: Bytes, share: Int) -> None:
        self.main, self.own, self.share = main, own, share
        own.shares = main.shares = shares
        own.tables.bins_at, own.tables.regrets_at = main.tables.bins_at, main.tables.regrets_at
        own.tables.planned, own.tables.shared = main.tables.planned, main.tables.shared
        own.repeats.kind, own.repeats.twin = main.repeats.kind, main.repeats.twin
        own.painter.color, own.painter.stale, own.slack = main.painter.color, main.painter.stale, main.slack

    def hand_in_tables(self) -> None:
        ours: VertexTables = self.own.tables
        theirs: VertexTables = self.main.tables
        if theirs.regrets_used + ours.regrets_used > theirs.regret.shape[0]:
            theirs.grow(theirs.regrets_used + ours.regrets_used)
        with cython.nogil:
            for at in range(1, ours.bins_used):
                theirs.bin_of[theirs.bins_used + at - 1] = ours.bin_of[at]
            for entry in range(ours.regrets_used):
                theirs.regret[theirs.regrets_used + entry] = ours.regret[entry]
                theirs.plan[theirs.regrets_used + entry] = ours.plan[entry]
            for node in range(self.main.tree.size):
                if self.main.shares[node] == self.share:
                    has_table: Flag = theirs.bins_at[node] > 0
                    theirs.bins_at[node] += has_table * (theirs.bins_used - 1)
                    theirs.regrets_at[node] += has_table * theirs.regrets_used
        theirs.bins_used += ours.bins_used - 1
        theirs.regrets_used += ours.regrets_used
        self.main.pulse.stopped |= self.own.pulse.stopped
        self.borrow_tables()

    def borrow_tables(self) -> None:
        ours: VertexTables = self.own.tables
        ours.bin_of, ours.regret, ours.plan = (
            self.main.tables.bin_of,
            self.main.tables.regret,
            self.main.tables.plan,
        )
        self.own.pulse.stopped |= self.main.pulse.stopped

    def hand_in_slack(self) -> None:
        self.main.total_slack += self.own.total_slack
        self.main.pulse.stopped |= self.own.pulse.stopped
