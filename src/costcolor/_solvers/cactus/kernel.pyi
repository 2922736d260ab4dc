from costcolor._solvers.cactus.compiled.blocks import BlockTree as BlockTree
from costcolor._solvers.cactus.compiled.blocks import tree_of as tree_of
from costcolor._solvers.cactus.compiled.finder import find_blocks as find_blocks
from costcolor._solvers.cactus.compiled.helper import Helper as Helper
from costcolor._solvers.cactus.compiled.passes import CactusPasses as CactusPasses
from costcolor._solvers.cactus.compiled.problem import MergeProblem as MergeProblem
from costcolor._solvers.compiled.pulse import Pulse as Pulse
