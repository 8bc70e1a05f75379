import pytest

from wemi.model.record_year import record_year
from wemi.model.vocabulary import ABES, WEMI


@pytest.mark.parametrize(
    ("stated", "year"),
    [
        ({ABES.annee_publication: ["1982"]}, 1982),
        ({WEMI.annee_debut: ["1810", "1790"], WEMI.annee_fin: ["1850"]}, 1790),
        ({WEMI.annee_fin: ["1850"]}, 1850),
        ({ABES.annee_publication: ["19XX"]}, None),
    ],
)
def test_record_year(stated, year):
    assert record_year(lambda predicate: stated.get(predicate, [])) == year
