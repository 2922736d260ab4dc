from costcolor._solvers.compiled.pulse import Pulse as Pulse
from costcolor._solvers.narrow.compiled.pieces import Pieces as Pieces
from costcolor._solvers.narrow.compiled.planner import Planner as Planner
from costcolor._solvers.narrow.compiled.planner import depths as depths
from costcolor._solvers.narrow.compiled.tables import Tables as Tables
