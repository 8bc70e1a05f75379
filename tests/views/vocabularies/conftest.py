import pytest

from support import vocabularies


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    return vocabularies.build(tmp_path_factory.mktemp("vocabularies"))
