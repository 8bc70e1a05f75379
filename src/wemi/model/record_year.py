"""The one year by which a record or a unit is sorted, counted and matched."""

import re
from collections.abc import Callable
from typing import Final

from wemi.model.vocabulary import ABES, WEMI

_STARTS: Final = (ABES.annee_publication, ABES.annee_publication_debut, WEMI.annee_debut)
_YEAR: Final = re.compile("-?[0-9]{4}")


def record_year(values_of: Callable[[str], list[str]]) -> int | None:
    """The start of a Manifestation's dates, or their end if they have no start.

    `values_of` gives the values that the Manifestation has for a property.
    """
    starts = [year for predicate in _STARTS for year in values_of(predicate)]
    return earliest(starts or values_of(WEMI.annee_fin))


def earliest(years: list[str]) -> int | None:
    return min([int(year) for year in years if _YEAR.fullmatch(year)], default=None)
