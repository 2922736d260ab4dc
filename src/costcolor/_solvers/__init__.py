"""The solvers. They see numbered vertices, and know nothing of labels, files or terminals."""
