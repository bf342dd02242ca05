"""From paths to claims. A fault in one file or claim is recorded, and does not hide the others."""

import os
import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import field, replace
from pathlib import Path
from typing import Any, NoReturn

from certqsp.algebra.limits import MAX_FILE_BYTES
from certqsp.auditing.schema import COMMON_KEYS, FILE_KEYS, FORMAT, function_for, require_kind, require_known
from certqsp.checker.records import Record
from certqsp.errors import InputError
from certqsp.files import Identity, identity, system_name
from certqsp.reading.files.decoding import decode
from certqsp.reading.messages import PATH_WIDTH, clip, located, mebibytes, quote
from certqsp.reading.sources import Attachment

MAX_STEM = 100
SAVED_FOLDER = "saved"


class Claim(Record):
    file: str
    name: str
    source: str = ""
    expect: str = "proved"
    function: str = ""
    arguments: dict[str, Any] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    """The names of the files that hold further arguments."""
    published: dict[str, str] = field(default_factory=dict)
    fault: str | None = None
    """Why the claim cannot be run."""

    @property
    def stem(self) -> str:
        """The name as a file name that is safe on every system."""
        plain = "".join(c for c in unicodedata.normalize("NFKD", self.name) if not unicodedata.combining(c))
        stem = "-".join(re.findall(r"[^\W_]+", plain.casefold())).encode()[:MAX_STEM].decode(errors="ignore")
        return stem if stem and not re.fullmatch(r"con|prn|aux|nul|(?:com|lpt)\d", stem) else f"claim-{stem}"

    def path_of(self, name: str) -> Path:
        return Path(self.file).parent / system_name(name)

    def with_files(self) -> "Claim":
        """The claim with the contents of its files, so that it can be settled on another machine."""
        attached = {}
        try:
            for key, name in self.files.items():
                with located(clip(name, PATH_WIDTH)):
                    attached[key] = Attachment(clip(name, PATH_WIDTH), _read(self.path_of(name)))
        except InputError as error:
            return replace(self, fault=str(error))
        return replace(self, arguments=self.arguments | attached)


def find_claims(paths: Iterable[str | os.PathLike[str]]) -> list[Claim]:
    """The claims in these files and folders, in order, each file once."""
    files: dict[str, str] = {}
    for name in [os.fspath(path) for path in paths]:
        if not os.path.exists(name):
            raise InputError(f"{clip(name, PATH_WIDTH)}: no such file or folder")
        found = list(_claims_files(name)) if os.path.isdir(name) else [name]
        if not found:
            raise InputError(f"{clip(name, PATH_WIDTH)}: no claims found; the folder has no claims file (*.toml)")
        for file in found:
            files.setdefault(os.path.realpath(file), file)
    if not files:
        raise InputError("no claims found; give a claims file or a folder of them")
    return [claim for file in files.values() for claim in _claims_in(file)]


def files_read(claims: Iterable[Claim]) -> set[Identity]:
    paths = {path for claim in claims for path in (Path(claim.file), *map(claim.path_of, claim.files.values()))}
    return {found for path in paths if (found := identity(path))}


def require_unused(path: str | os.PathLike[str], inputs: set[Identity]) -> None:
    """Refuse to write over a file that the audit reads."""
    if identity(path) in inputs:
        raise InputError(f"writing {os.fspath(path)!r} would overwrite an input")


def _claims_files(top: str) -> Iterator[str]:
    def unreadable(error: OSError) -> NoReturn:
        raise InputError(f"{clip(error.filename, PATH_WIDTH)}: cannot read the folder: {error.strerror}")

    for folder, folders, names in os.walk(top, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if name.lower().endswith(".toml") and not name.startswith(".") and name != "pyproject.toml":
                yield os.path.normpath(os.path.join(folder, name))


def _read(path: Path) -> bytes:
    if not os.path.isfile(path):
        raise InputError("this is not a regular file" if os.path.exists(path) else "no such file")
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"the file passes the limit of {mebibytes(MAX_FILE_BYTES)}")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None


def _document(file: str) -> dict[str, Any]:
    text = decode(_read(Path(file))).removeprefix("\N{BYTE ORDER MARK}")
    try:
        document = tomllib.loads(text, parse_float=lambda digits: digits.replace("_", ""))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"not TOML: {error}") from None
    except RecursionError:
        raise InputError("the lists are nested too deeply") from None
    except ValueError:
        raise InputError("an integer is too long for TOML; put it in quotes") from None
    if document.get("format", FORMAT) != FORMAT:
        raise InputError(f"the format is {quote(str(document['format']))}, and this version reads {FORMAT}")
    for key in document:
        require_known(key, ("format", "source", "claim"), "top-level key")
    if "source" in document:
        require_kind("source", document["source"])
    tables = document.get("claim", [])
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise InputError("each claim must begin with the line [[claim]]")
    if not tables:
        raise InputError("no claims found; each begins with the line [[claim]]")
    return document


def _claims_in(file: str) -> Iterator[Claim]:
    try:
        document = _document(file)
    except InputError as error:
        yield Claim(file, os.path.basename(file), fault=str(error))
        return
    seen: dict[str, int] = {}
    for number, table in enumerate(document["claim"], 1):
        name = table.get("name")
        source = table.get("source", document.get("source"))
        claim = Claim(
            file,
            name if isinstance(name, str) and name.strip() else f"claim {number}",
            source if isinstance(source, str) else "",
        )
        try:
            with located(f"claim {number}"):
                claim = _filled(claim, table)
                if seen.setdefault(claim.name, number) != number:
                    raise InputError(f"claim {seen[claim.name]} has the same name")
        except InputError as error:
            claim = replace(claim, fault=str(error))
        yield claim


def _saved_path(claim: Claim, name: str) -> str:
    """A claims file may come from anyone, so it writes only into its own folder "saved"."""
    if not re.fullmatch(r"\w[\w. -]*", name):
        raise InputError(f'"save" must be a plain file name; the file goes into the folder {quote(SAVED_FOLDER)}')
    folder = Path(claim.file).parent.resolve() / SAVED_FOLDER
    if not folder.is_dir():
        raise InputError(f'"save" writes into a folder {quote(SAVED_FOLDER)} beside the claims file; make it first')
    path = folder / system_name(name)
    if folder.is_symlink() or path.is_symlink():
        raise InputError('"save" does not write through a symbolic link')
    return str(path)


def _filled(claim: Claim, table: dict[str, Any]) -> Claim:
    function = function_for(table)
    if "name" not in table:
        raise InputError('the key "name" is missing')
    if "save" in table:
        table = table | {"save": _saved_path(claim, table["save"])}
    filled = replace(
        claim,
        expect=table.get("expect", "proved"),
        function=function,
        arguments={key: value for key, value in table.items() if key not in (*COMMON_KEYS, *FILE_KEYS)},
        files={target: table[key] for key, target in FILE_KEYS.items() if key in table},
        published={key: str(value).strip() for key, value in table.get("published", {}).items()},
    )
    if "save" in table:
        require_unused(table["save"], files_read([filled]))
    return filled
