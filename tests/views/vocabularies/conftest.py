import pytest

from support import editions, vocabularies


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    return vocabularies.build(tmp_path_factory.mktemp("vocabularies"))


@pytest.fixture(scope="session")
def editions_store(tmp_path_factory):
    return editions.build(tmp_path_factory.mktemp("editions"))
