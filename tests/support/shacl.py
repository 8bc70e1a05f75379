"""Small graphs and shapes, written in Turtle without their prefixes."""

from pathlib import Path

from pyoxigraph import RdfFormat, Store, parse, serialize

from wemi.model.lexical_forms import masked
from wemi.validate import Validator
from wemi.validate.terms import SHAPE_PREFIXES

EX = "http://example.org/"
HEADER = "".join(f"@prefix {p}: <{iri}> .\n" for p, iri in {**SHAPE_PREFIXES, "": EX}.items())


def ntriples(turtle: str) -> str:
    quads = parse(HEADER + turtle, RdfFormat.TURTLE, base_iri=EX)
    return serialize((quad.triple for quad in quads), format=RdfFormat.N_TRIPLES).decode()


def store_of(*texts: str, path: Path | None = None) -> Store:
    """A store with these N-Triples, whose blank nodes and literals keep their spelling."""
    store = Store(path and str(path))
    store.extend(parse(masked("".join(texts).encode()), RdfFormat.N_TRIPLES))
    return store


def shapes_file(folder: Path, turtle: str) -> Path:
    file = folder / "mine.ttl"
    file.write_text(HEADER + turtle, "utf-8")
    return file


def engines(folder: Path, turtle: str) -> tuple[Validator, Validator]:
    """The fast engine and pySHACL, on these shapes alone."""
    file = shapes_file(folder, turtle)
    return Validator([file], "fast"), Validator([file], "pyshacl")
