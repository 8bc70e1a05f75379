"""One harvest: each feed's pages are fetched, and then built into the store in one transaction."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from wemi import profiles
from wemi.entities import decisions
from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.pipeline.build import deliver
from wemi.pipeline.catalogues.names import base_in
from wemi.pipeline.options import Options, Settings
from wemi.pipeline.output_guard import check_outputs
from wemi.pipeline.report import RunReport
from wemi.pipeline.run import Listener
from wemi.read.inputs import given_charset
from wemi.remote.harvest.delivery import Harvested
from wemi.remote.harvest.feed import Feed, UnusableError
from wemi.remote.harvest.oai import OaiFeed
from wemi.remote.harvest.oai_requests import Repository
from wemi.remote.harvest.pages import Bookmark
from wemi.remote.harvest.server import Limits, Server
from wemi.remote.harvest.sru import SruFeed
from wemi.remote.http import BusyError
from wemi.store import layout
from wemi.store.harvests import reading_harvests


@dataclass(frozen=True, kw_only=True)
class Request:
    """What to ask of which server. docs/harvest.md describes these."""

    url: str
    sets: Sequence[str] = ()
    query: str | None = None
    format: str | None = None
    full: bool = False
    limits: Limits = Limits()  # noqa: RUF009 (it is frozen)


def harvest(request: Request, store: Path, options: Options, listener: Listener) -> RunReport:
    # A slip in an option must not come to light after hours of fetching.
    Settings.of(options)
    given_charset(options.encoding)
    if options.decisions:
        decisions.read(Path(options.decisions))
    check_outputs(
        [options.report, options.rejects], [*options.shapes, options.profile], store=store
    )
    with (
        _waiting_room(store, options.dry_run) as folder,
        _feeds(request, folder, listener) as feeds,
    ):
        options, held = _recall(feeds, request, store, options)
        _fetch(feeds, held)
        report = deliver(Harvested(feeds, _reading(options)), store, options, listener)
        for feed in feeds:
            if feed.pages.progress.is_done:
                feed.pages.discard()
    return report


def save(request: Request, folder: Path, options: Options, listener: Listener) -> RunReport:
    """Only fetch. A later run into the same folder adds the pages of what has changed."""
    if options != Options(validate=True):
        raise WemiError("-o only saves pages: give the options of a build to `wemi build`")
    check_outputs([folder / "page"])
    with _own(folder), _feeds(request, folder, listener) as feeds:
        for feed in feeds:
            feed.pages.begin(Bookmark(), request.format, is_full=request.full)
        _fetch(feeds, {})
    report = RunReport()
    report.read = sum(feed.count for feed in feeds)
    report.note(diagnostic for feed in feeds for diagnostic in feed.diagnostics)
    return report


def sets(request: Request, listener: Listener) -> dict[str, str]:
    with closing(Server(request.url, request.limits, listener.waiting)) as server:
        return Repository(server).sets


@contextmanager
def _feeds(request: Request, folder: Path, listener: Listener) -> Iterator[list[Feed]]:
    if request.query is not None and (request.sets or not request.query.strip()):
        raise WemiError("give --set for OAI-PMH, or a --query for SRU, and not both")
    with closing(Server(request.url, request.limits, listener.waiting)) as server:
        if request.query:
            yield [SruFeed(server, request.query, folder, listener.fetched)]
        else:
            repository, chosen = Repository(server), dict.fromkeys(request.sets or [""])
            yield [OaiFeed(repository, one, folder, listener.fetched) for one in chosen]


def _recall(
    feeds: list[Feed], request: Request, store: Path, options: Options
) -> tuple[Options, dict[str, set[str]]]:
    """Start each feed where it ended. Give the options, with its base, and what it has brought."""
    given = profiles.load(
        str(options.profile or "generic"), base=options.base, catalogue=options.catalogue
    )
    base, held = base_in(store, options.base, options.catalogue), {}
    with reading_harvests(store) as harvests:
        for feed in feeds:
            state = harvests.state(feed.name) if harvests.count(feed.name, most=1) else {}
            if state and (base := base or state["base"]) != state["base"]:
                raise WemiError(
                    f"the store holds {feed.label} under {state['base']}, not {base}; to move it, "
                    f"first run `wemi remove --all --base {state['base']}`"
                )
            bookmark = Bookmark(**state.get("bookmark", {}))
            # Records that have not changed must be fetched too, if they are to be built otherwise.
            is_full = (
                request.full
                or bool(options.complete and request.query)
                or bool(state and options.profile and given.name != state["profile"])
                or bool(state and _reading(options).items() - state.get("reading", {}).items())
            )
            feed.pages.begin(bookmark, request.format, is_full=is_full)
            if options.complete:
                held[feed.name] = harvests.identifiers(feed.name)
    return replace(options, base=base), held


def _reading(options: Options) -> dict[str, str]:
    """The given options, besides the profile, that decide what becomes of a record."""
    given = {
        "encoding": options.encoding,
        "include_internal": options.include_internal,
        "shapes": " ".join(map(str, options.shapes)) or None,
    }
    return {name: str(value) for name, value in given.items() if value is not None}


def _fetch(feeds: list[Feed], held: dict[str, set[str]]) -> None:
    """A feed that fails keeps its pages, and stops the others only if the server is busy."""
    failures: list[WemiError] = []
    for feed in feeds:
        try:
            if failures and isinstance(failures[-1], BusyError):
                raise failures[-1]
            feed.fetch(held.get(feed.name))
        except WemiError as failure:
            failures.append(failure)
            message = f"the harvest stopped short: {failure}"
            if isinstance(failure, UnusableError):
                feed.pages.give_up()
            else:
                message += "; the next run goes on from there"
            feed.diagnostics.append(Diagnostic("harvest-incomplete", "error", message, feed.label))
    if len(failures) == len(feeds) and all(feed.pages.is_empty for feed in feeds):
        raise failures[0]


@contextmanager
def _waiting_room(store: Path, is_dry_run: bool) -> Iterator[Path]:
    """Where pages wait for the build: in the store, so that they outlive a run that is killed."""
    if is_dry_run:
        with tempfile.TemporaryDirectory() as folder:
            yield Path(folder)
        return
    is_new = not store.exists()
    # This refuses a folder that is not a store, or that a build is writing.
    with layout.sole_writer(store, create=True):
        (store / layout.HARVEST).mkdir(exist_ok=True)
    try:
        with _own(store / layout.HARVEST, keep=False):
            yield store / layout.HARVEST
    finally:
        if is_new:
            with suppress(OSError):
                store.rmdir()


@contextmanager
def _own(folder: Path, *, keep: bool = True) -> Iterator[None]:
    """Hold a folder against other harvests. Unless `keep`, it goes if it ends up empty."""
    folder.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        if not layout.try_lock(descriptor):
            raise WemiError(f"{folder}: another wemi is harvesting here; wait for it to end")
        try:
            yield
        finally:
            if not keep:
                with suppress(OSError):
                    folder.rmdir()
    finally:
        os.close(descriptor)
