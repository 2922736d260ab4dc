from costcolor._kernels.general.annealing import Annealer as Annealer
from costcolor._kernels.general.coloring import Coloring as Coloring
from costcolor._kernels.general.components import label_components as label_components
from costcolor._kernels.general.levels import LevelCounter as LevelCounter
from costcolor._kernels.general.repair import Repair as Repair
from costcolor._kernels.pulse import Pulse as Pulse
