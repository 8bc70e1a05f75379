"""A bibliographic record or a title's authority record, once its agents are known."""

from collections.abc import Mapping

from wemi import codes
from wemi.entities.citations import is_numbered
from wemi.entities.matching import titles
from wemi.entities.summary import Clues, Description, Identity, Title
from wemi.model.kinds import TITLES

FILM = "image animée"

_TRANSLATOR = "730"
# The author of the novel, a distributor, a publisher: they have a part in the remake too.
_NO_MAKERS = codes.ROLES.codes_with("apport", "source", "diffusion", "publication")
# With no author, a title needs this many words to stand for one work.
_FEWEST_ANONYMOUS_WORDS = 3


class Member:
    def __init__(self, description: Description, cited: Mapping[str, Identity]) -> None:
        self.description, self.cited = description, cited
        self.iri, self.label = description.iri, description.label
        self.clues = description.clues or Clues(Title(""))
        if self.clues.stated or self.clues.grouped:
            # Other records may show that a number is no work's.
            stated, grouped = (
                [n for n in nodes if is_title(cited[n])]
                for nodes in (self.clues.stated, self.clues.grouped)
            )
            self.clues = self.clues._replace(stated=stated, grouped=grouped)
        self.is_record = description.kind == "record"
        entity = cited[description.key] if description.kind == "authority" else None
        self.describes = entity.kind if entity and description.clues and is_title(entity) else ""
        """For the authority record of a title: `work` or `expression`."""
        self.nature = self.clues.nature
        parts = description.contributions
        self.creators = [cited[each.agent] for each in parts if each.is_creator]
        self.translators = [cited[each.agent] for each in parts if each.role == _TRANSLATOR]
        self.subjects = [cited[node] for node in description.subjects]
        self.volume = (self.clues.original or self.clues.title).volume
        self.contents: list[str] = []
        """The works that it says it holds, if there are several."""

    def authors(self) -> dict[str, str]:
        """The names under which it is compared by title, and what tells each from a namesake."""
        clues = self.clues
        if self.nature == "serial" or not (
            clues.title.main and (self.is_record or self.describes == "work")
        ):
            return {}
        if self.nature == FILM:
            return {FILM: ""}  # Its makers are many, and seldom ranked: they are compared later.
        named = [each for each in self.creators if each.name]
        # Editions list co-authors in either order.
        first = (named[0], min(named, key=lambda each: each.name)) if named else ()
        found = {each.name: each.namesake for each in first}
        if not self.is_record or self.nature != "texte" or clues.is_generic:
            return found
        words = (clues.original or clues.title).main.split()
        if clues.is_old and len(words) >= _FEWEST_ANONYMOUS_WORDS:
            # An old book is often anonymous in one edition and signed in the next.
            found[" ".join(["?", *words[:_FEWEST_ANONYMOUS_WORDS]])] = (
                named[0].name if named else ""
            )
        elif not named and len(words) >= _FEWEST_ANONYMOUS_WORDS:
            editors = [self.cited[each.agent].name for each in self.description.contributions[:1]]
            found[" ".join(["?", clues.publisher, *editors])] = f"/{clues.title.subtitle}"
        return found

    def cast(self) -> set[str]:
        """The names of all who had a part in making it."""
        parts = (each for each in self.description.contributions if each.role not in _NO_MAKERS)
        return {
            self.cited[each.agent].name for each in parts if self.cited[each.agent].kind == "person"
        } - {""}

    def blocks(self) -> set[str]:
        """It can only join the records and the titles with which it has one of these in common."""
        description, clues = self.description, self.clues
        if not (self.is_record or self.describes):
            return set()
        keys = {description.key, *clues.editions, *clues.originals, *clues.translations}
        keys.update(self.cited[node].group for node in (*clues.stated, *clues.grouped))
        keys.update(clues.numbers)
        for title in filter(None, (clues.title, clues.original, clues.parallel)):
            keys.update(f"{author}|{titles.block(title.main)}" for author in self.authors())
        return keys


def is_title(identity: Identity) -> bool:
    """Whether a cited node is a work or an expression that records can be joined to."""
    return identity.kind in TITLES and is_numbered(identity.group)


def title_blocks(node: str, identity: Identity) -> set[str]:
    """The keys of a cited work or expression, which may be that of a record."""
    return {node, identity.group, node.rpartition("/")[0] if node.endswith(("/w", "/e")) else node}
