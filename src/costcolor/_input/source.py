"""From a path, an open file or stdin to text."""

import codecs
import io
import os
import re
import sys
from dataclasses import dataclass
from typing import IO, Any, TypeAlias

from costcolor._errors import InputError, brief, note
from costcolor._input import limits

File: TypeAlias = str | os.PathLike[str] | IO[Any]

_CHUNK = 1 << 24
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or another zip archive; save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a workbook; save the sheet as CSV",
    b"BZh91AY": "compressed with bzip2; unpack it, or use gzip",
    b"\xfd7zXZ": "compressed with xz; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
    b"%PDF-": "a PDF, not a text file",
}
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

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.name.lower().removesuffix(".gz"))[1]

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{'' if line is None else f', line {line}'}: {message}")

    def note(self, message: str) -> None:
        note(f"{self.name}: {message}")

    def note_unused_weights(self, what: str) -> None:
        self.note(f"{what} not used; every edge takes one slot")

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def check_vertex_count(self, vertices: int, line: int) -> None:
        if vertices > limits.MAX_VERTICES:
            raise self.error(f"claims {vertices:,} vertices; the limit is {limits.MAX_VERTICES:,}", line)


def load(file: File, encoding: str | None = None) -> Source:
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
    text = content if isinstance(content, str) else _decode(_unpack(content, blank), encoding, blank)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    source = Source(name, text.lstrip("\ufeff").removesuffix("\x1a"))
    if "\0" in text:
        raise source.error("this is not a text file: it has a zero byte", source.line_at(text.index("\0")))
    return source


def _read(file: File, blank: Source) -> Any:
    if file == "-":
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
    if data.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        limit = min(limits.MAX_BYTES, max(4 * _CHUNK, limits.MAX_COMPRESSION * len(data)))
        try:
            data = _read_all(gzip.GzipFile(fileobj=io.BytesIO(data)), limit, blank)
        except (OSError, EOFError, zlib.error) as error:
            raise blank.error(f"the gzip data is truncated or damaged ({error})") from None
    for signature, kind in _NOT_TEXT.items():
        if data.startswith(signature):
            raise blank.error(f"this is {kind}")
    return data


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
