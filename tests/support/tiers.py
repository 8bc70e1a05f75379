"""Tells the slow tests by what they use: in their own code, their fixtures' or their helpers'."""

import inspect
import re
from functools import cache
from pathlib import Path

TESTS = Path(__file__).parents[1]
# A browser, a server, a process that runs beside the test, a cluster, the compiler.
SLOW_THINGS = re.compile(r"playwright|HTTPServer|Popen|LocalCluster|hatch_build")


def is_slow(item):
    definitions = item._fixtureinfo.name2fixturedefs
    # A parameter may name a fixture that is only asked for as the test runs.
    parameters = item.callspec.params.values() if hasattr(item, "callspec") else ()
    named = (item.function.__globals__.get(each) for each in parameters if isinstance(each, str))
    waiting = [item.function, *named, *(each[-1].func for each in definitions.values())]
    seen = set()
    while waiting:
        source, used = _read(thing) if _is_ours(thing := waiting.pop()) else ("", ())
        if SLOW_THINGS.search(source):
            return True
        if source not in seen:
            seen.add(source)
            waiting += used
    return False


def _is_ours(thing):
    """Whether it is a function or a class of the tests."""
    if inspect.isclass(thing):
        return thing.__module__.startswith("support.")
    code = callable(thing) and getattr(inspect.unwrap(thing), "__code__", None)
    return inspect.iscode(code) and Path(code.co_filename).is_relative_to(TESTS)


@cache
def _read(thing):
    """Its source, and whatever that names."""
    thing = inspect.unwrap(thing)
    source = inspect.getsource(thing)
    scope = getattr(thing, "__globals__", None) or vars(inspect.getmodule(thing))
    used = []
    for name, member in set(re.findall(r"(\w+)(?:\.(\w+))?", source)):
        value = scope.get(name)
        used.append(vars(value).get(member) if inspect.ismodule(value) else value)
    return source, [each for each in used if _is_ours(each)]
