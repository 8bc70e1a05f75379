"""The views, and what a file's name says about them."""

from pathlib import Path

from wemi.model.diagnostics import WemiError

RDF_VIEWS = ("turtle", "ntriples", "jsonld", "rdfxml")
DC_VIEWS = ("dc-oai", "dc-simple", "dc-qualified")
ARCHIVAL_VIEWS = ("isadg",)
VOCABULARY_VIEWS = ("schema", "lrm", "rico")
MARC_VIEWS = ("marcxml", "iso2709", "marc21")
VIEWS = (*RDF_VIEWS, *VOCABULARY_VIEWS, *DC_VIEWS, *MARC_VIEWS, *ARCHIVAL_VIEWS)

_BY_EXTENSION = {
    ".ttl": "turtle",
    ".nt": "ntriples",
    # Triples of the default graph are written alike in N-Quads.
    ".nq": "ntriples",
    ".jsonld": "jsonld",
    ".rdf": "rdfxml",
    ".marcxml": "marcxml",
    ".mrc": "iso2709",
    ".iso2709": "iso2709",
    ".csv": "isadg",
    ".html": "isadg",
    ".htm": "isadg",
}


def extension(path: Path | None) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix if path else ""


def view_for(view: str | None, path: Path | None) -> str:
    """The view that was named, or else the only one that suits the file's extension."""
    if view is None:
        view = _BY_EXTENSION.get(extension(path))
        if view is None:
            cause = f"{path}: the name does not tell which view" if path else "no view is named"
            raise WemiError(f"{cause}; give --view, one of {', '.join(VIEWS)}")
    if view not in VIEWS:
        raise WemiError(f"{view}: no such view; choose one of {', '.join(VIEWS)}")
    if view == "isadg" and extension(path) and _BY_EXTENSION.get(extension(path)) != view:
        raise WemiError(f"{path}: the isadg view is written to a .csv or an .html file")
    if view in VOCABULARY_VIEWS and not syntax_for(view, path):
        raise WemiError(f"{path}: the {view} view is written to a .ttl, .nt, .jsonld or .rdf file")
    return view


def is_public(view: str, staff: bool | None) -> bool:
    """Whether an export leaves out what is not public. `staff` is None if the user did not say.

    MARC is complete by default, since it is how a library gets its own records back.
    """
    if staff and view in VOCABULARY_VIEWS:
        raise WemiError(f"the {view} view is always public, so it takes no --staff")
    return view not in MARC_VIEWS if staff is None else not staff


def misnamed(view: str, path: Path | None) -> str:
    """A warning, if the file's extension promises another syntax than the view's."""
    promised = _BY_EXTENSION.get(extension(path), view)
    written = syntax_for(view, path) or ("marcxml" if view == "marc21" else view)
    if promised in (view, written):
        return ""
    return f"{path} holds {written}, though its name suggests {promised}"


def syntax_for(view: str, path: Path | None) -> str | None:
    """The RDF syntax that a view is written in, if it is RDF. With no extension, Turtle."""
    if view in VOCABULARY_VIEWS:
        view = _BY_EXTENSION.get(extension(path) or ".ttl", "")
    return view if view in RDF_VIEWS else None
