"""What programs can rely on, a line for each promise.

Run with a release installed, it prints that release's lines: `python interface.py STORE`.
"""

import inspect
import sys
from dataclasses import fields
from operator import attrgetter
from pathlib import Path

import typer

import wemi
from wemi._api.arguments import RunOptions
from wemi.cli._application import application
from wemi.query import packaged, run
from wemi.store import open_snapshot
from wemi.views.table import VIEWS
from wemi.web.app import create_app
from wemi.web.settings import Settings

SAMPLES = {"text": "x", "integer": "1", "iri": "urn:x", "words": "x", "isbn": "x", "key": "x"}


def commands():
    for name, command in typer.main.get_command(application()).commands.items():
        # Arguments first: only their order among themselves matters.
        params = sorted(command.params, key=lambda each: each.param_type_name == "option")
        for place, each in enumerate(params):
            is_option = each.param_type_name == "option"
            for spelling in each.opts + each.secondary_opts if is_option else [f"#{place}"]:
                yield f"command {name} {spelling}"
                if not each.required:
                    yield f"command {name} {spelling} = {each.default or None}"
    yield from (f"view {name}" for name in VIEWS)


def api():
    methods = [f"KnowledgeBase.{name}" for name in vars(wemi.KnowledgeBase) if name[0] != "_"]
    for name in ("build", "convert", "open", "KnowledgeBase", "Diagnostic", *methods):
        for place, each in enumerate(inspect.signature(attrgetter(name)(wemi)).parameters.values()):
            where = "keyword" if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) else place
            default = "" if each.default is each.empty else f" = {each.default!r}"
            yield f"api {name} {each.name} {where}{default}"
    yield from (f"api {name}" for name in wemi.__all__)
    yield from (f"api option {name}" for name in RunOptions.__annotations__)
    yield from (f"api Report.{each.name}" for each in fields(wemi.Report))


def routes(store):
    for route in create_app(store, Settings()).routes:
        yield from (f"route {method} {route.path}" for method in route.methods or ["ANY"])


def queries(store):
    with open_snapshot(store) as snapshot:
        for name, query in packaged().items():
            for each in query.parameters:
                yield f"query {name} takes {each.name} = {each.default}"
            given = {each.name: SAMPLES[each.type] for each in query.parameters}
            columns = run(snapshot.graph, name, given).columns
            yield from (f"query {name} column {at} {each}" for at, each in enumerate(columns))


def interface(store):
    return {*commands(), *api(), *routes(store), *queries(store)}


if __name__ == "__main__":
    print(*sorted(interface(Path(sys.argv[1]))), sep="\n")
