"""From a path, an open file or stdin to text."""

import codecs
import importlib
import io
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any, TypeAlias

from costcolor._errors import InputError, brief, note
from costcolor._input.tables import limits

File: TypeAlias = str | os.PathLike[str] | IO[Any]

_CHUNK = 1 << 24
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted workbook; save it as .xlsx or CSV",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
    b"%PDF-": "a PDF, not a text file",
}
_PACKERS = {rb"\x1f\x8b": "gzip", rb"BZh[1-9](1AY&SY|\x17rE8P)": "bz2", rb"\xfd7zXZ": "lzma"}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@dataclass(frozen=True)
class Source:
    name: str
    text: str  # every line ends in "\n" alone
    is_sheet: bool = False  # then the text is CSV, and a point in a number marks its decimals
    weights_wanted: bool = False

    @property
    def suffix(self) -> str:
        return (
            os.path.splitext(re.sub(r"\.(gz|bz2|xz)$", "", self.name.lower()))[1]
            if not self.is_sheet
            else ".csv"
        )

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{'' if line is None else f', line {line}'}: {message}")

    def note(self, message: str) -> None:
        note(f"{self.name}: {message}")

    def note_unused_weights(self, what: str) -> None:
        if not self.weights_wanted:
            self.note(f"{what} not used; every edge takes one slot")

    def note_idle(self, vertices: int) -> None:
        if vertices > 0:
            verb = "has no edge and is" if vertices == 1 else "have no edges and are"
            self.note(f"{vertices:,} of the vertices {verb} left out")

    def check_nesting(self, depth: int, line: int | None = None) -> None:
        if depth > limits.MAX_NESTING:
            raise self.error(f"nested over {limits.MAX_NESTING} deep, which is the limit", line)

    def lines(self, comment: str) -> Iterator[tuple[int, str]]:
        """Numbered and stripped, without those that are empty or start with a character of `comment`."""
        for number, line in enumerate(self.text.split("\n"), 1):
            if (text := line.strip()) and text[0] not in comment:
                yield number, text

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def check_vertex_count(self, vertices: int, line: int) -> None:
        if vertices > limits.MAX_VERTICES:
            raise self.error(f"claims {vertices:,} vertices; the limit is {limits.MAX_VERTICES:,}", line)


def load(file: File, encoding: str | None = None, sheet: str | int | None = None) -> Source:
    if isinstance(file, str | os.PathLike):
        name = "<stdin>" if file == "-" else os.fsdecode(file)
    elif hasattr(file, "read"):
        name = file.name if isinstance(getattr(file, "name", None), str) and file.name else "<file>"
    else:
        raise InputError(f"expected a path or an open file, not {brief(file)}")
    blank = Source(name, "")
    try:
        content = _read(file, blank)
    except (OSError, EOFError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise blank.error(f"cannot be read: {getattr(error, 'strerror', None) or error}") from error
    content = content if isinstance(content, str) else _unpack(content, blank)
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        from costcolor._input.tables.workbook import sheet_as_csv

        return Source(name, sheet_as_csv(content, sheet, name), is_sheet=True)
    if sheet is not None:
        raise blank.error(f"this is no workbook, so it has no sheet {brief(sheet)}")
    text = content if isinstance(content, str) else _decode(content, encoding, blank)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if text.startswith("```") and text.rstrip().endswith("\n```"):  # pasted from Markdown
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    source = Source(name, text)
    if "\0" in text:
        raise source.error("this is not a text file: it has a zero byte", source.line_at(text.index("\0")))
    return source


def _read(file: File, blank: Source) -> Any:
    if file == "-":
        if sys.stdin is None:
            raise blank.error("cannot be read: it is closed")
        return _read_all(getattr(sys.stdin, "buffer", sys.stdin), limits.MAX_BYTES, blank)
    if not isinstance(file, str | os.PathLike):
        return _read_all(file, limits.MAX_BYTES, blank)
    with open(file, "rb") as stream:
        if os.fstat(stream.fileno()).st_size > limits.MAX_BYTES:
            raise _too_large(limits.MAX_BYTES, blank)
        return _read_all(stream, limits.MAX_BYTES, blank)


def _read_all(stream: Any, limit: int, blank: Source) -> Any:
    chunks = [stream.read(_CHUNK)]
    while chunks[-1]:
        if sum(map(len, chunks)) > limit:
            raise _too_large(limit, blank)
        chunks.append(stream.read(_CHUNK))
    return chunks[-1].join(chunks)


def _too_large(limit: int, blank: Source) -> InputError:
    if limit < limits.MAX_BYTES:
        return blank.error(f"unpacks to over {limits.MAX_COMPRESSION} times its size, which is the limit")
    return blank.error(f"holds over {limit:,} bytes, which is the limit")


def _unpack(data: bytes, blank: Source) -> bytes:
    for signature, module in _PACKERS.items():
        if re.match(signature, data):
            data = _unpacked(data, module, blank)
            break
    for signature, kind in _NOT_TEXT.items():
        if data.startswith(signature):
            raise blank.error(f"this is {kind}")
    return data


def _unpacked(data: bytes, module: str, blank: Source) -> bytes:
    try:
        with importlib.import_module(module).open(io.BytesIO(data)) as stream:
            return bytes(_read_all(stream, limits.unpacked(len(data)), blank))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each library has its own
        raise blank.error(f"the compressed data is truncated or damaged ({error})") from None


def _decode(data: bytes, encoding: str | None, blank: Source) -> str:
    encoding = encoding or _evident_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise blank.error(f"unknown encoding {brief(encoding)}") from None
    except UnicodeDecodeError as error:
        if encoding or _is_mostly_utf8(data):
            raise blank.error(
                f"not valid {encoding or 'UTF-8'} ({error.reason}); it may be truncated, or need --encoding",
                data.count(b"\n", 0, error.start) + 1,
            ) from None
    except UnicodeError as error:
        raise blank.error(f"not valid {encoding} ({error})") from None
    if b"\0" not in data:
        blank.note("not UTF-8, so read as Windows-1252; if names look wrong, pass --encoding")
    # Python leaves five bytes of this code page undefined, which Windows maps to themselves.
    table = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
    return data.decode("latin-1").translate(table)


def _is_mostly_utf8(data: bytes) -> bool:
    """Such text is damaged, rather than in another encoding."""
    text = data.decode("utf-8", "replace")
    return 2 * text.count("\ufffd") <= len(text) - len(text.encode("ascii", "ignore"))


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), min(len(data), 4096) // 16):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"""<\?xml[^>]{0,100}encoding=["'](?!utf)([\w.-]+)""", data, re.IGNORECASE)
    return declared[1].decode() if declared else None
