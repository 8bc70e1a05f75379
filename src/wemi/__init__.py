"""UNIMARC records and EAD finding aids to one IFLA-LRM knowledge base.

The names here are the public API, which docs/api.md describes. Every subpackage is private.
"""

from wemi import _compiled
from wemi._api import KnowledgeBase, Report, build, convert, harvest, open, remove
from wemi.model.diagnostics import Diagnostic, WemiError

__all__ = [
    "Diagnostic",
    "KnowledgeBase",
    "Report",
    "WemiError",
    "build",
    "convert",
    "harvest",
    "open",
    "remove",
]

_compiled.prefer()
