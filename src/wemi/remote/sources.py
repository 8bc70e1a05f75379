"""What `push` sends: a store or a dump, whole or only what is public."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from wemi.entities.upgrade import upgraded
from wemi.model.diagnostics import WemiError
from wemi.model.public import count_withheld, public_triples
from wemi.model.public.tally import Tally
from wemi.remote.changes import Origin
from wemi.remote.push import dump_chunks
from wemi.store import PublicSnapshot, Snapshot, open_snapshot, public_graph
from wemi.write.rdf import store_chunks
from wemi.write.remarks import Report
from wemi.write.scratch import scratch_beside
from wemi.write.sorting import sort_unique


class Source(NamedTuple):
    chunks: Iterator[bytes]
    origin: Origin | None
    non_public: Callable[[], int]
    """Once the chunks are read: how many such values they had, or lacked."""


@contextmanager
def of_store(path: Path, *, public: bool) -> Iterator[Source]:
    def chunks(snapshot: Snapshot) -> Iterator[bytes]:
        # Lazily, so that a push of changes makes no public graph.
        yield from store_chunks(snapshot.graph)

    path = upgraded(path)
    with PublicSnapshot(open_snapshot(path)) if public else open_snapshot(path) as store:
        origin = Origin(path, store.generation)
        if public:
            origin = Origin(
                path,
                store.generation,
                content=public_graph.folder_name(),
                shown=lambda own, shared: public_triples(own, shared)[:2],
                can_follow=lambda: public_graph.can_follow(store),
            )
        yield Source(
            chunks(store), origin, lambda: sum(count_withheld(*r) for r in store.whole_records())
        )


@contextmanager
def of_view(path: Path, view: str, report: Report) -> Iterator[Source]:
    """A view in a standard vocabulary. It is always sent whole."""
    from wemi.pipeline import workers
    from wemi.pipeline.options import cores
    from wemi.views.in_batches import SharedGraph
    from wemi.views.names import VOCABULARY_VIEWS
    from wemi.views.vocabularies.writing import lots

    if view not in VOCABULARY_VIEWS:
        raise WemiError(f"{view}: push sends no such view; choose {', '.join(VOCABULARY_VIEWS)}")
    path = upgraded(path)
    with PublicSnapshot(open_snapshot(path)) as store, closing(workers.Processes(cores())) as pool:
        batches = lots(SharedGraph(store.graph, store.graph_path), view, (), report)
        chunks = (text for text, _ in workers.results(pool, batches))
        yield Source(chunks, Origin(path, store.generation, content=""), int)


@contextmanager
def of_dump(path: Path, *, public: bool) -> Iterator[Source]:
    with scratch_beside(Path("-")) as folder:
        yield (_public_part if public else _whole)(path, folder)


def _whole(path: Path, folder: Path) -> Source:
    tally, telling = Tally(), folder / "telling.nt"

    def chunks() -> Iterator[bytes]:
        with telling.open("wb") as out:
            for chunk in dump_chunks(path):
                out.write(tally.telling(chunk))
                yield chunk

    def non_public() -> int:
        with telling.open("rb") as file:
            return tally.total(chain.from_iterable(sort_unique(file)))

    return Source(chunks(), None, non_public)


def _public_part(path: Path, folder: Path) -> Source:
    """Only a record can tell what is public, so the dump is cut into records as by `convert`."""
    from wemi.formats.dumps.index import layer_of
    from wemi.pipeline.convert import convert
    from wemi.pipeline.options import Options
    from wemi.pipeline.run import Listener

    whole, public, layer = (folder / f"{name}.nt" for name in ("whole", "public", "layer"))
    with whole.open("wb") as out, layer.open("wb") as entities:
        for chunk in dump_chunks(path):
            out.write(chunk)
            # `convert` drops the entity layer, which was made from what is public.
            entities.write(layer_of(chunk))
    if not whole.stat().st_size:
        return Source(iter(()), None, int)
    report = convert([whole], public, Options(validate=False, public=True), Listener())
    if errors := [each for each in report.diagnostics if each.severity == "error"]:
        raise WemiError(f"{path}: cannot set apart what is public: {errors[0].message}")
    assert report.non_public
    chunks = chain(dump_chunks(public), dump_chunks(layer))
    return Source(chunks, None, partial(int, report.non_public.values))
