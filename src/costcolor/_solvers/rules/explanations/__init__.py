"""Why a problem has no schedule."""
