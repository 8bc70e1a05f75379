"""MARC records and EAD finding aids to one IFLA-LRM knowledge base.

The names here are the public API, which docs/api.md describes. Every subpackage is private.
"""

import sys
from types import ModuleType

from wemi import _compiled
from wemi._api.knowledge_base import KnowledgeBase, open, search
from wemi._api.report import Report
from wemi._api.runs import build, convert, harvest, remove, validate
from wemi._api.table import Table
from wemi.model.diagnostics import Diagnostic, WemiError

__all__ = [
    "Diagnostic",
    "KnowledgeBase",
    "Report",
    "Table",
    "WemiError",
    "build",
    "convert",
    "harvest",
    "open",
    "remove",
    "search",
    "validate",
]


class _Package(ModuleType):
    """Importing a subpackage sets an attribute here, which must not replace a public function."""

    def __setattr__(self, name: str, value: object) -> None:
        if not (name in __all__ and isinstance(value, ModuleType)):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
_compiled.prefer()
