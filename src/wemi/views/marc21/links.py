"""The 4XX, as linking entries."""

from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.unimarc.embedded import unfold
from wemi.formats.unimarc.links import EMBEDDED
from wemi.read.records import Field
from wemi.views.marc21.description import non_filing
from wemi.views.marc21.rules import Original, Rule, recoded, values

# By tag: MARC 21's tag and second indicator, or the words of a $i.
_LINKS = {
    "410": "760 ", "411": "762 ", "421": "770 ", "422": "772 ", "423": "777 ",
    "430": "7800", "431": "7801", "432": "7802", "433": "7803", "434": "7805", "435": "7806",
    "436": "7804", "437": "7807", "440": "7850", "441": "7851", "442": "7852", "443": "7853",
    "444": "7854", "445": "7855", "446": "7856", "447": "7857", "448": "7858",
    "451": "775 ", "452": "776 ", "453": "767 ", "454": "765 ",
    "455": "7768Reproduction of", "456": "7768Reproduced as",
    "461": "773 ", "462": "773 ", "463": "773 ", "464": "774 ",
    "412": "7878Extract from", "413": "7878Has extract", "424": "7878Updated by",
    "425": "7878Updates", "470": "7878Review of", "481": "7878Bound with", "482": "7878Bound with",
}  # fmt: skip


def _link(source: Original, typed: Field) -> list[Field] | None:
    unfolded = MappedField(*typed, "")
    unfold(unfolded, lambda tag, code: EMBEDDED.get(tag + code, ""))
    field = typed[0], typed[1], unfolded.subfields
    title = ". ".join(values(field, "t")[:1] + values(field, "hi"))
    numbers = [("w", source.origin.record(number)) for number in values(field, "0")]
    # An 830 is a title alone. A series under a name keeps that name in a 760.
    if field[0] == "410" and title and not values(field, "a") and source.record.leader[7] != "s":
        rest = [*recoded(field[2], "vv xx", "vx"), *numbers]
        return [("830", f" {non_filing(source, title)}", [("a", title), *rest])]
    title = " / ".join(
        filter(None, (" : ".join([title, *values(field, "o")]), *values(field, "f")))
    )
    imprint = " : ".join(filter(None, (" ; ".join(values(field, code)) for code in "cn")))
    link = _LINKS.get(field[0], "787 ")
    subfields = [
        ("i", link[4:]),
        ("a", ", ".join(values(field, "a"))),
        ("t", title),
        *recoded(field[2], "eb", "b"),
        ("d", ", ".join(filter(None, (imprint, *values(field, "d"))))),
        *recoded(field[2], "vg ph sk", "h"),
        *recoded(field[2], "xx yz mo uo", "x"),
        *numbers,
    ]
    subfields = [subfield for subfield in subfields if subfield[1]]
    # UNIMARC's second indicator asks for a note; MARC 21's first forbids one.
    shown = "1" if field[1][1:] == "0" else "0"
    return [(link[:3], shown + link[3], subfields)] if len(subfields) > bool(link[4:]) else None


LINKS: dict[str, Rule] = dict.fromkeys(map(str, range(400, 500)), _link)
