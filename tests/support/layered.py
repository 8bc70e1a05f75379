"""A graph of records with the entity layer that a build gives it."""

import tempfile
from pathlib import Path

import pyoxigraph as ox

import wemi
from wemi.store import open_snapshot


def layered(graph):
    with tempfile.TemporaryDirectory() as name:
        folder, whole = Path(name), ox.Store()
        graph.dump(folder / "in.nt", ox.RdfFormat.N_TRIPLES, from_graph=ox.DefaultGraph())
        wemi.build(folder / "in.nt", folder / "kb", validate=False, jobs=1)
        with open_snapshot(folder / "kb") as snapshot:
            whole.extend(snapshot.graph)
    return whole
