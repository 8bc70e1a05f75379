"""A process that answers the server's queries one at a time, and that can be killed."""

import math
import os
import pickle
import signal
import sys
import threading
from queue import Empty, SimpleQueue

from pyoxigraph import Store

from wemi.model.damage import DAMAGED, as_damage
from wemi.model.diagnostics import WemiError
from wemi.web.sparql import confine
from wemi.web.sparql.evaluate import evaluate
from wemi.web.sparql.messages import LENGTH, Order, QueryError, Reply, framed

# An open graph holds on to disk space after a build has replaced it.
_IDLE_SECONDS = 60
_GRACE_SECONDS = 10


class _Graphs:
    """The generation that was last asked for."""

    def __init__(self) -> None:
        self._open: dict[tuple[str, str], Store] = {}

    def get(self, key: tuple[str, str]) -> Store:
        if key not in self._open:
            self.close()
            self._open[key] = Store.read_only(key[1])
        return self._open[key]

    def close(self) -> None:
        self._open.clear()


def main() -> None:
    confine.limit_memory(int(sys.argv[1]))
    confine.forbid_sockets()
    orders: SimpleQueue[Order] = SimpleQueue()
    threading.Thread(target=_listen, args=(orders,), daemon=True).start()
    graphs = _Graphs()
    while True:
        try:
            order = orders.get(timeout=_IDLE_SECONDS)
        except Empty:
            graphs.close()
            continue
        try:
            _send(framed(_reply(graphs, order)))
        except MemoryError:
            os.abort()  # as the engine does


def _send(data: bytes) -> None:
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()


def _listen(orders: SimpleQueue[Order]) -> None:
    """However the server ends, the pipe closes; so does this process, even in mid-query."""
    try:
        # Not sys.stdin, whose lock would turn any other end of the process into an abort.
        with os.fdopen(os.dup(0), "rb") as pipe:
            while head := pipe.read(LENGTH.size):
                orders.put(pickle.loads(pipe.read(*LENGTH.unpack(head))))
    finally:
        os._exit(0)


def _reply(graphs: _Graphs, order: Order) -> Reply:
    try:
        graph = graphs.get(order.graph)
    except (OSError, RuntimeError):
        return QueryError("the store cannot be read", 503)
    finally:
        _send(b"!")
    # The server kills a worker that is late. The alarm does, should the server itself hang.
    signal.alarm(math.ceil(order.timeout) + _GRACE_SECONDS)
    try:
        return evaluate(graph, order.job, order.max_rows)
    except QueryError as error:
        return error
    except WemiError as error:
        return QueryError(str(error))
    except (OSError, RuntimeError, ValueError, SyntaxError) as error:
        if as_damage(error):
            return QueryError(DAMAGED, 503)
        return QueryError(f"the query cannot be answered: {error}", 422)
    finally:
        signal.alarm(0)


if __name__ == "__main__":
    main()
