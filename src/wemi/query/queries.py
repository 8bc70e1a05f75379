"""A query and what its opening comment says of it."""

import codecs
import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from itertools import takewhile
from pathlib import Path

from wemi.model.diagnostics import WemiError
from wemi.model.resources import QUERIES

_TYPES = ("text", "integer", "iri", "words", "isbn", "key")
_PARAMETER = re.compile(r"param (\w+)(?: \((\w+)\))?(?: =(.*?))?:(?: (.*)|$)")


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    description: str = ""
    type: str = "text"
    """`text`, `integer`, `iri`, `words`, `isbn` or `key`."""
    default: str | None = None
    """None if the parameter is required."""


@dataclass(frozen=True, slots=True)
class Query:
    name: str
    description: str
    """The first paragraph of the opening comment."""
    parameters: tuple[Parameter, ...]
    text: str


@cache
def packaged() -> dict[str, Query]:
    """The queries of queries/explore/, by name."""
    files = sorted((QUERIES / "explore").glob("*.rq"))
    return {file.stem: _parsed(file.stem, file.read_text("utf-8")) for file in files}


def resolve(query: str | Path | Query) -> Query:
    """A string is a packaged query's name or SPARQL text. Only a Path makes a file be read."""
    if isinstance(query, Query):
        return query
    if isinstance(query, Path):
        return _parsed(str(query), _read(query))
    if query in packaged():
        return packaged()[query]
    if re.fullmatch(r"[\w.-]+", query):
        close = get_close_matches(query, packaged(), 1)
        hint = f"is it {close[0]}?" if close else "`wemi query --list` lists them"
        raise WemiError(f"{query}: no such packaged query; {hint}")
    return _parsed("query", query)


def _read(file: Path) -> str:
    try:
        content = file.read_bytes()
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return content.decode("utf-16" if wide else "utf-8-sig")
    except OSError as error:
        raise WemiError(f"{file}: cannot read: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise WemiError(f"{file}: not UTF-8 text (byte {error.start})") from error


def _parsed(name: str, text: str) -> Query:
    opening = takewhile(lambda line: line.lstrip()[:1] in "#", text.strip().splitlines())
    comments = [line.strip().removeprefix("#").strip() for line in opening]
    parameters = []
    for found in filter(None, map(_PARAMETER.fullmatch, comments)):
        variable, kind, default, description = found.groups()
        if kind not in (None, *_TYPES):
            raise WemiError(f"{name}: parameter {variable}: its type is not {', '.join(_TYPES)}")
        default = default and default.strip().strip('"')
        parameters.append(Parameter(variable, description or "", kind or "text", default))
    summary = takewhile(lambda line: line and not _PARAMETER.fullmatch(line), comments)
    return Query(name, " ".join(summary), tuple(parameters), text)
