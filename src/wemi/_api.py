"""The public API. It imports the rest only when it is called, so `import wemi` costs nothing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypedDict, Unpack

from wemi.model.diagnostics import Diagnostic, WemiError

if TYPE_CHECKING:
    import rdflib

    from wemi.pipeline.options import Options
    from wemi.pipeline.report import RunReport
    from wemi.store import Snapshot

Inputs = str | Path | Iterable[str | Path]


class RunOptions(TypedDict, total=False):
    """The options of the `build` and `convert` commands, under the same names."""

    profile: str | Path | None
    base: str | None
    catalogue: str | None
    encoding: str | None
    include_internal: bool
    shapes: Inputs
    engine: str
    force: bool
    jobs: int | None
    scheduler: str | None
    report: str | Path | None
    rejects: str | Path | None


class StoreOptions(RunOptions, total=False):
    """Those of `build` and `harvest`."""

    complete: bool
    dry_run: bool
    forget_options: bool
    matching: bool | None
    decisions: str | Path | None


@dataclass(frozen=True, kw_only=True)
class Report:
    """What a run did."""

    ok: bool
    """False where the command would exit with 1: something was rejected, or a shape violated."""
    read: int
    converted: int
    rejected: int
    conforms: bool | None
    """None if nothing was validated."""
    diagnostics: Sequence[Diagnostic] = field(repr=False)
    """The first thousand of each code. The `report` option writes them all."""
    details: Mapping[str, Any] = field(repr=False)
    """Every other member of the JSON report."""


def build(
    inputs: Inputs, store: str | Path, *, validate: bool = True, **options: Unpack[StoreOptions]
) -> Report:
    """Read, map, validate and load records, into a new store or as an update."""
    from wemi.pipeline.build import build
    from wemi.pipeline.run import Listener

    chosen = _options(validate, options)
    with _explained():
        return _report(build(_listed(inputs), Path(store), chosen, Listener()))


def convert(
    inputs: Inputs,
    output: str | Path,
    *,
    validate: bool = False,
    public: bool = False,
    shared: bool = False,
    **options: Unpack[RunOptions],
) -> Report:
    """Write the graph of some records to a file, in the format that its extension names."""
    from wemi.pipeline.convert import convert
    from wemi.pipeline.run import Listener

    if misplaced := set(options) & (StoreOptions.__optional_keys__ - RunOptions.__optional_keys__):
        raise WemiError(f"{min(misplaced)} is an option of build, since convert has no store")
    chosen = replace(_options(validate, options), public=public)
    with _explained():
        return _report(convert(_listed(inputs), output, chosen, Listener(), shared=shared))


def harvest(
    url: str,
    store: str | Path | None = None,
    *,
    output: str | Path | None = None,
    sets: str | Iterable[str] = (),
    query: str | None = None,
    format: str | None = None,
    full: bool = False,
    pause: float = 0.5,
    timeout: float = 300,
    max_reply: float = 200,
    validate: bool = True,
    **options: Unpack[StoreOptions],
) -> Report:
    """Build or update a store from OAI-PMH or, with `query`, SRU; or save the pages in `output`."""
    from wemi.pipeline.run import Listener
    from wemi.remote.harvest import run
    from wemi.remote.harvest.server import Limits

    target = store or output
    if not target or (store and output):
        raise WemiError("give either a store, or an output folder to save the pages")
    request = run.Request(
        url=url,
        sets=[sets] if isinstance(sets, str) else list(sets),
        query=query,
        format=format,
        full=full,
        limits=Limits(pause=pause, timeout=timeout, max_reply=max_reply),
    )
    job = run.harvest if store else run.save
    with _explained():
        return _report(job(request, Path(target), _options(validate, options), Listener()))


def remove(
    store: str | Path,
    ids: str | Iterable[str] = (),
    *,
    base: str | None = None,
    catalogue: str | None = None,
    all: bool = False,
    dry_run: bool = False,
) -> Report:
    """Remove records by their 001, eadid or key; or, with `all`, a whole catalogue."""
    from wemi.pipeline.report import Changes, RunReport
    from wemi.pipeline.updates.remove import remove

    named = list(map(str, [ids] if isinstance(ids, str | int) else ids))
    with _explained():
        removal = remove(
            Path(store), named, base=base, catalogue=catalogue, everything=all, dry_run=dry_run
        )
    report = RunReport()
    report.changes, report.is_dry_run = Changes(removed=removal.removed), dry_run
    report.note(removal.diagnostics)
    return _report(report)


def open(store: str | Path) -> KnowledgeBase:
    """Open a store for reading."""
    return KnowledgeBase(store)


class KnowledgeBase:
    """A store as it was when it was opened; open it again to see a later build."""

    def __init__(self, store: str | Path) -> None:
        from wemi.entities.upgrade import open_store

        self._snapshot: Snapshot | None = open_store(store)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._snapshot:
            self._snapshot.close()
        self._snapshot = None

    def query(self, query: str | Path, /, **params: str | int) -> list[dict[str, str]]:
        """The rows of a packaged query, a `.rq` file or SPARQL text, as text by variable."""
        from wemi.query import run

        return list(
            run(self._open.graph, query, {name: str(value) for name, value in params.items()})
        )

    def export(
        self,
        view: str,
        output: str | Path,
        *,
        ids: str | Iterable[str] = (),
        public: bool = False,
        jobs: int | None = None,
    ) -> int:
        """Write a view of all the records, or of some. Return how many records or triples."""
        from wemi.pipeline.output_guard import check_outputs
        from wemi.store import PublicSnapshot
        from wemi.views import export_store

        snapshot = PublicSnapshot(self._open) if public else self._open
        chosen = [ids] if isinstance(ids, str) else list(ids)
        with _explained():
            check_outputs([output])
            return export_store(snapshot, view, Path(output), ids=chosen, jobs=jobs).written

    def to_rdflib(self) -> rdflib.Graph:
        """A copy of the whole graph, in memory."""
        import rdflib

        from wemi.model.vocabulary import PREFIXES
        from wemi.write.rdf import store_chunks

        graph = rdflib.Graph()
        for prefix, namespace in PREFIXES.items():
            graph.bind(prefix, namespace)
        blank_nodes: dict[str, rdflib.BNode] = {}
        for chunk in store_chunks(self._open.graph):
            graph.parse(data=chunk, format="nt", bnode_context=blank_nodes)
        return graph

    @property
    def _open(self) -> Snapshot:
        if self._snapshot is None:
            raise WemiError("this knowledge base has been closed")
        return self._snapshot


def _options(validate: bool, options: RunOptions) -> Options:
    from wemi.pipeline.options import Options

    given: dict[str, Any] = {**options, "shapes": _listed(options.get("shapes") or ())}
    return Options(validate=validate, **given)


def _listed(inputs: Inputs) -> list[str | Path]:
    return [inputs] if isinstance(inputs, str | Path) else list(inputs)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        raise WemiError(f"{place}{error.strerror or error}") from error


def _report(report: RunReport) -> Report:
    return Report(
        ok=report.is_clean,
        read=report.read,
        converted=report.read - report.rejected,
        rejected=report.rejected,
        conforms=report.validation.conforms if report.validation else None,
        diagnostics=tuple(report.diagnostics),
        details=report.figures(),
    )
