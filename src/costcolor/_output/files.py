"""Writes a file whole or not at all."""

import contextlib
import os
import stat
import sys

from costcolor._errors import InputError


def check_target(path: str, inputs: list[str]) -> None:
    """Find out before a long solve that its result could not be saved."""
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        raise InputError(f"{path}: cannot be written: it is a folder")
    if not os.path.isdir(folder):
        raise InputError(f"{path}: cannot be written: its folder does not exist")
    if not os.access(folder, os.W_OK) or (os.path.exists(path) and not os.access(path, os.W_OK)):
        raise InputError(f"{path}: cannot be written: permission denied")
    if os.path.exists(path) and any(_is_same_file(path, name) for name in inputs):
        raise InputError(f"{path}: this is an input file; choose another name for the output")
    if sys.platform == "win32" and os.path.isfile(path):
        try:
            open(path, "r+b").close()
        except OSError as error:
            raise _unwritable(path, error) from error


def _unwritable(path: str, error: OSError) -> InputError:
    is_held = sys.platform == "win32" and isinstance(error, PermissionError) and os.path.isfile(path)
    cause = (
        "it is open in another program, such as Excel; close it there" if is_held else error.strerror or error
    )
    return InputError(f"{path}: cannot be written: {cause}")


def _is_same_file(path: str, name: str) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(sys.stdin.fileno()) if name == "-" else os.stat(name))
    except (OSError, ValueError, AttributeError):
        return False


def write_atomically(path: str, content: bytes, follow_links: bool = True) -> None:
    target = os.path.realpath(path) if follow_links else os.path.abspath(path)  # so that a link stays a link
    draft = os.path.join(os.path.dirname(target), f".costcolor-{os.urandom(6).hex()}.tmp")
    try:
        if (
            follow_links and os.path.exists(path) and not os.path.isfile(path)
        ):  # a pipe or a device cannot be replaced
            with open(path, "wb") as stream:
                stream.write(content)
            return
        with open(draft, "xb") as stream:
            if os.path.exists(target):
                _inherit(draft, os.stat(target))
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    except OSError as error:
        raise _unwritable(path, error) from error
    finally:
        with contextlib.suppress(OSError):
            os.remove(draft)


def _inherit(draft: str, old: os.stat_result) -> None:
    for owner in (-1, old.st_uid):  # the group may be ours to set even if the owner is not
        with contextlib.suppress(OSError, AttributeError):
            os.chown(draft, owner, old.st_gid)
    os.chmod(draft, stat.S_IMODE(old.st_mode))
