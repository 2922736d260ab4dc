"""The exact cactus method; docs/algorithm.md explains its terms."""
