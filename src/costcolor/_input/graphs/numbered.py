"""Fields of the formats whose vertices are numbered from 1."""

from costcolor._errors import brief
from costcolor._input.tables.source import Source

_MAX_DIGITS = 30


def whole_numbers(source: Source, line: int, fields: list[str], count: int) -> list[int]:
    """The first `count` fields."""
    numbers = [int(field) for field in fields[:count] if field.isdecimal() and len(field) <= _MAX_DIGITS]
    if len(numbers) < count:
        raise source.error(f"expected {count} whole numbers, but found {brief(' '.join(fields))}", line)
    return numbers


def vertex_numbers(source: Source, line: int, fields: list[str], vertices: int, count: int = 2) -> list[int]:
    ends = whole_numbers(source, line, fields, count)
    for end in ends:
        if not 1 <= end <= vertices:
            raise source.error(f"vertex {end} is outside the declared range, 1 to {vertices}", line)
    return ends
