"""Workers on a Dask cluster. They need wemi installed, and no shared disk."""

from collections.abc import Callable
from typing import Any

from wemi.model.diagnostics import WemiError
from wemi.pipeline.digests import code_digest

_CONNECT_SECONDS, _FIRST_WORKER_SECONDS = 10, 300


class Cluster:
    is_local = False

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError as error:
            raise WemiError("--scheduler needs Dask: pip install 'wemi[dask]'") from error
        dask: Any = distributed
        try:
            self._client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise WemiError(f"{address}: cannot reach the Dask scheduler: {error}") from error
        self._address = address
        try:
            self._client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError as error:
            self._client.close()
            raise WemiError(f"{address}: no worker has joined the Dask scheduler") from error
        self.size: int = max(2, sum(self._client.nthreads().values()))
        # Another release might map otherwise, and the store would never know.
        digests = self._client.run(code_digest, on_error="return")
        if strays := [worker for worker, digest in digests.items() if digest != code_digest()]:
            self._client.close()
            raise WemiError(f"{strays[0]}: this Dask worker lacks the same release of wemi")

    def submit(self, call: Callable[[], Any]) -> "_Task":
        return _Task(self._client.submit(call, pure=False), self._address)

    def close(self) -> None:
        self._client.close()


class _Task:
    """Dask itself runs a task again when its worker is lost; this names what it gives up on."""

    def __init__(self, future: Any, address: str) -> None:
        self._future, self._address = future, address

    def result(self) -> Any:
        try:
            return self._future.result()
        except WemiError:
            raise
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            raise WemiError(f"{self._address}: the Dask cluster failed: {cause}") from error
