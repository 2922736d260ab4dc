"""Limits on what is read. They are far above real use, and keep a damaged file from exhausting memory."""

MAX_BYTES = 1 << 30
MAX_COMPRESSION = 500  # real edge lists shrink by less than 20 times
MAX_VERTICES = 1_000_000_000
MAX_NESTING = 200
MAX_COLUMNS = 2000


def unpacked(size: int) -> int:
    """The most bytes that so many may unpack to."""
    return min(MAX_BYTES, max(64 << 20, MAX_COMPRESSION * size))
