from costcolor._solvers.compiled.pulse import Pulse as Pulse
from costcolor._solvers.rules.compiled.board import Board as Board
from costcolor._solvers.rules.compiled.ejection import Ejector as Ejector
from costcolor._solvers.rules.compiled.forcing import Forcing as Forcing
from costcolor._solvers.rules.compiled.forest import ForestSolver as ForestSolver
from costcolor._solvers.rules.compiled.prices import Sweeper as Sweeper
from costcolor._solvers.rules.compiled.rows import Rows as Rows
from costcolor._solvers.rules.compiled.tours import orient_along_tours as orient_along_tours
