"""Which rows of the blocks' queries make one field, and the order of the fields."""

import re
from collections import defaultdict

from wemi.views.unimarc.blocks import Description, Row

Group = tuple[str, list[Row]]
"""A field's tag, and its rows."""


def grouped(record: Description) -> list[Group]:
    groups: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in record.rows:
        if "at" not in row:
            key = row.get("field", row.get("value", row.get("cites", "")))
            groups[row["tag"], key + " " + row.get("apart", "")].append(row)
    ordered = sorted(groups.items(), key=lambda group: _place(*group))
    fields = [(tag, rows) for (tag, _), rows in ordered]
    if record.kind == "bibliographic":
        fields = _with_responsibility(_joined(fields))
    return fields


def _place(key: tuple[str, str], rows: list[Row]) -> tuple[str, int, list[str]]:
    """A record numbers its nodes as it makes them, whatever the letter before the number."""
    tag, name = key
    rank = min((number(row["rank"]) for row in rows if "rank" in row), default=10**6)
    name = re.sub(r"/[a-z](?=[0-9]+ )", "/", name)
    pieces = [piece.zfill(9) if piece.isdigit() else piece for piece in re.split("([0-9]+)", name)]
    return "21" if tag in ("210", "214", "21X") else "7" if tag[0] == "7" else tag, rank, pieces


def number(text: str) -> int:
    return int(text) if re.fullmatch("-?[0-9]{1,9}", text) else 0


def _joined(fields: list[Group]) -> list[Group]:
    """Publishers go to the address before them, and what is said of all titles to the first 200."""
    kept: list[Group] = []
    addresses = [(tag, rows) for tag, rows in fields if tag in ("210", "214")]
    addresses = [(tag, rows) for tag, rows in addresses if "follows" not in rows[0]]
    address = addresses[0] if addresses else None
    title = next((rows for tag, rows in fields if tag == "200"), [])
    for tag, rows in fields:
        if "follows" in rows[0] and address:
            part = str(len(address[1]))
            address[1].extend(row | {"order": part} for row in rows)
        elif tag == "200" and rows[0].get("field") == "joins":
            if rows is not title:
                first = str(min(number(row.get("part", "0")) for row in title))
                title.extend({"part": first} | row for row in rows)
        else:
            kept.append((tag.replace("X", "0"), rows))
            if tag in ("210", "214", "21X"):
                address = kept[-1]
    return kept


def _with_responsibility(fields: list[Group]) -> list[Group]:
    """The 7X2 that have principal responsibility become one 7X0, and then 7X1."""
    is_said = any(row.get("is_marked") == "true" for _, rows in fields for row in rows)
    principal = [
        rows[0]
        for tag, rows in fields
        if tag in ("702", "712", "722") and any(_is_principal(row, is_said) for row in rows)
    ]
    # The same agent may come again in another script. Of several with no rank, none is first.
    agents = list(dict.fromkeys(row["cites"] for row in principal))
    main = agents[0] if len(agents) == 1 or (agents and "rank" in principal[0]) else ""
    return [
        (tag[:2] + str(int(rows[0]["cites"] != main)) if rows[0] in principal else tag, rows)
        for tag, rows in fields
    ]


def _is_principal(row: Row, is_said: bool) -> bool:
    if row["is_marked"] == "true" or row["is_of_work"] == "false":
        return row["is_marked"] == "true"
    # A Contribution with a rank came from a 7XX: unmarked, from a 7X2, unless none is marked.
    return "rank" not in row or (not is_said and row.get("value") == "070")
