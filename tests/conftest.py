import pytest
from hypothesis import settings

from support.tiers import is_slow

# The same examples on every run, however slow the machine, and nothing left on disk.
settings.register_profile("wemi", derandomize=True, deadline=None, database=None)
settings.load_profile("wemi")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    if "slow" in config.option.markexpr:
        for item in filter(is_slow, items):
            item.add_marker(pytest.mark.slow)
