"""An item on its way to a store: its recipe, and the digests that tell if the store has it."""

from functools import lru_cache

from wemi.pipeline import digests
from wemi.pipeline.outcome import Input
from wemi.pipeline.recipe import Recipe
from wemi.read import Piece
from wemi.read.inputs import given_charset


def prepared(item: Input, recipe: Recipe) -> Input:
    charset = given_charset(recipe.options.encoding)
    if charset.given and isinstance(item.content, Piece):
        item = item._replace(content=item.content._replace(charset=charset))
    return item._replace(recipe=recipe, source=digests.source_digest(item, _mapping(recipe)))


@lru_cache(maxsize=256)
def checked(recipe: Recipe) -> bytes:
    """The digest of what validates the recipe's records."""
    return digests.validation_digest(recipe.settings)


@lru_cache(maxsize=256)
def _mapping(recipe: Recipe) -> bytes:
    return digests.mapping_digest(recipe.unvalidated)
