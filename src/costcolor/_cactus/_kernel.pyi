from costcolor._kernels.cactus.blocks import BlockTree as BlockTree
from costcolor._kernels.cactus.blocks import find_blocks as find_blocks
from costcolor._kernels.cactus.passes import CactusPasses as CactusPasses
from costcolor._kernels.cactus.problem import MergeProblem as MergeProblem
from costcolor._kernels.pulse import Pulse as Pulse
