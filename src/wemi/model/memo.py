"""A bounded memory of recent results."""

from typing import Final, Generic, TypeVar, final

Value = TypeVar("Value")


@final
class Memo(Generic[Value]):
    """Keeps between `size` and twice as many values. Unlike `lru_cache`, it compiles."""

    def __init__(self, size: int) -> None:
        self._size: Final = size
        self._recent: dict[str, Value] = {}
        self._older: dict[str, Value] = {}

    def get(self, key: str) -> Value | None:
        value = self._recent.get(key)
        if value is None and (value := self._older.get(key)) is not None:
            self.put(key, value)
        return value

    def put(self, key: str, value: Value) -> Value:
        if len(self._recent) >= self._size:
            self._older, self._recent = self._recent, {}
        self._recent[key] = value
        return value
