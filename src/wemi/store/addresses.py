"""What has become of an IRI that was public."""

from wemi.store.entry import inflate
from wemi.store.layer import FORWARDING
from wemi.store.reader import Reader


class Addresses(Reader):
    def replacement_of(self, iri: str) -> str | None:
        """The IRI that this one is forwarded to, if it is."""
        query = "SELECT packed FROM layer WHERE part = ? AND owner = ?"
        for (packed,) in self._rows(query, FORWARDING, iri):
            return inflate(packed).split()[2][1:-1].decode()
        return None

    def was_withdrawn(self, iri: str) -> bool:
        """Whether some record has stopped describing it in public. Another may describe it now."""
        return bool(self._rows("SELECT 1 FROM withdrawn WHERE iri = ?", iri))
