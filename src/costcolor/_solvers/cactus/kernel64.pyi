from costcolor._solvers.cactus.kernel import *  # noqa: F403
