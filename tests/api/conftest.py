import pytest

import wemi

from support.stores import book, saved


@pytest.fixture(scope="session")
def kb(tmp_path_factory):
    folder = tmp_path_factory.mktemp("api")
    records = [book(1, "L'été", "700 #1$aSand$bGeorge$4070"), book(2), book(3)]
    wemi.build(saved(folder / "in.xml", *records), folder / "kb", jobs=1)
    with wemi.open(folder / "kb") as opened:
        yield opened
