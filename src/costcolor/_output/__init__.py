"""Writers and pictures."""
