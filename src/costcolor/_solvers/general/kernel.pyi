from costcolor._solvers.compiled.pulse import Pulse as Pulse
from costcolor._solvers.general.compiled.annealing import Annealer as Annealer
from costcolor._solvers.general.compiled.coloring import Coloring as Coloring
from costcolor._solvers.general.compiled.components import label_components as label_components
from costcolor._solvers.general.compiled.levelling import Leveller as Leveller
from costcolor._solvers.general.compiled.levels import LevelCounter as LevelCounter
from costcolor._solvers.general.compiled.repair import Repair as Repair
