"""SHACL findings and diagnostics by kind, and the records that have each kind."""

from starlette.responses import Response

from wemi.store import StoredDiagnostic
from wemi.web.page_context import PageContext

_PAGE = 50
_GRAVITY = {"violation": 0, "error": 0, "warning": 1}


def page(context: PageContext) -> Response:
    if not context.settings.quality:
        return context.render("absent", 404, is_gone=False)
    kinds = sorted(
        context.snapshot.remark_kinds,
        key=lambda kind: (_GRAVITY.get(kind.severity, 2), -kind.total),
    )
    if not (code := context.arguments.get("code")):
        return context.render("quality", kinds=kinds)
    if not (total := sum(kind.total for kind in kinds if kind.code == code)):
        return context.render("absent", 404, is_gone=False)
    remarks = context.snapshot.remarks(code, after=context.number("after", 0), limit=_PAGE + 1)
    return context.render(
        "remarks",
        code=code,
        total=total,
        rows=[(remark, _description(context, remark)) for remark in remarks[:_PAGE]],
        following=context.here(after=remarks[_PAGE - 1].sequence) if len(remarks) > _PAGE else "",
    )


def _description(context: PageContext, remark: StoredDiagnostic) -> str:
    """The IRI of the unit that a remark names, or else of its record."""
    listings = context.snapshot.identified(remark.details.get("record", ""))
    units = (each.iri for each in listings if each.iri.startswith(f"{remark.key}/"))
    return next(units, remark.iri)
