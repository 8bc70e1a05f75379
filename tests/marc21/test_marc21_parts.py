"""Articles, mergers and publishers' numbers, as readers meet them, from either MARC."""

import pytest

from support import marc21
from support.commands import invoke
from support.entities import ask, built, edition

ARTICLE = "00000naa a2200000 i 4500"


@pytest.mark.parametrize(
    "serial",
    [
        marc21.book("785 07$tEbb.\n785 07$tWaters.", leader=marc21.SERIAL),
        edition(1, "Tides", "447 #1$tEbb", "447 #1$tWaters", kind="as"),
    ],
)
def test_the_last_title_of_a_merger_is_its_result(tmp_path, serial):
    built(tmp_path, serial)
    for link, title in (("fusionne_avec", "Ebb"), ("fusionne_pour_former", "Waters")):
        assert ask(tmp_path, f"[] wemi:{link}/abes:a_pour_nomen/abes:valeur ?title") == [(title,)]


def test_search_knows_an_article_and_a_publishers_number(tmp_path):
    built(
        tmp_path,
        marc21.book("245 00$aSea bees.\n773 0#$tTides", "1", ARTICLE),
        marc21.book("028 02$aMK 37779\n245 00$aSea songs.", "2"),
    )
    built(tmp_path, edition(3, "Sea wasps", "461 #1$tTides", kind="aa"))

    def found(*words):
        shown = invoke("search", "--store", tmp_path / "kb", *words).stdout
        return [title for title in ("bees", "songs", "wasps") if title in shown]

    assert found("sea", "--kind", "article") == ["bees", "wasps"]
    assert found("sea", "--kind", "book") == found("MK 37779") == ["songs"]
