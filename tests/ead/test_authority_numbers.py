import pytest

from wemi.model.authority_numbers import authority_iri


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        (("12", "personne", "FR-A", "local"), ("12", "personne", "fr-a", ""), True),
        (("12", "personne", "FRAD084"), ("12", "personne", "FR-FRAD084"), True),
        (("12", "personne", "FR-A"), ("12", "personne", "FR-B"), False),
        (("12", "personne", "FR-A"), ("12", "collectivite", "FR-A"), False),
        (("12", "personne", "FR-A", "index"), ("12", "personne", "FR-B", "index"), False),
        (("12", "concept", "FR-A", "metiers"), ("12", "concept", "FR-A", "genres"), False),
        (("n79", "personne", "FR-A", "naf"), ("n79", "personne", "US-B", "naf"), True),
        (("FRAN_NP_051171", "personne", "FR-A", "sia"), ("FRAN_NP_051171", "agent", ""), True),
    ],
)
def test_where_a_number_holds(one, other, is_same):
    assert (authority_iri("b/", *one) == authority_iri("b/", *other)) is is_same
