"""Authority records. They fill the node that a $3 cites, so all they say of it is shared."""

import re
from urllib.parse import quote

from wemi.model import entities
from wemi.model.entities import AUTHORISED, VARIANT
from wemi.model.iris import segment
from wemi.model.text import ascii_digits
from wemi.model.triples import types
from wemi.model.vocabulary import ABES, OWL, SKOS, WEMI
from wemi.read.records import Record
from wemi.unimarc import headings
from wemi.unimarc.catalogue import Catalogue
from wemi.unimarc.citations import cite
from wemi.unimarc.contributors import contribute, roles
from wemi.unimarc.embedded import unfold
from wemi.unimarc.entry import Entry, parts
from wemi.unimarc.expression import put_languages
from wemi.unimarc.links import LINK
from wemi.unimarc.numbers import authority, cited_authority, link_bnf_record
from wemi.unimarc.rules import Call, Copy, Group, Rule
from wemi.unimarc.scope import Scope, pairing
from wemi.unimarc.subjects import SUBJECTS
from wemi.unimarc.work import CLASSIFICATION

# By the last two digits, which mean the same in 2XX, 4XX, 5XX and 7XX.
FORMS = {
    "00": headings.PERSON,
    "10": headings.BODY,
    "15": headings.PLACE,
    "16": headings.BODY,
    "17": headings.BODY,
    "20": headings.FAMILY,
    "23": headings.CONCEPT,
    "30": headings.TITLE,
    "31": headings.TITLE,
    "32": headings.EXPRESSION_TITLE,
    "35": headings.TITLE,
    "40": headings.NAME_TITLE,
    "41": headings.NAME_TITLE,
    "42": headings.EXPRESSION_NAME_TITLE,
    "43": headings.NAME_TITLE,
    "45": headings.NAME_TITLE,
    "50": headings.CONCEPT,
    "60": headings.PLACE,
    "80": headings.CONCEPT,
}
_CONTRIBUTORS = {"0": headings.PERSON, "1": headings.BODY, "2": headings.FAMILY}
# By the first character of a 5XX $5.
_RELATIONS = {
    "a": WEMI.a_pour_nom_anterieur,
    "b": WEMI.a_pour_nom_posterieur,
    "g": SKOS.broader,
    "h": SKOS.narrower,
}
_RELATION_PARTS = parts({"5": WEMI.code_relation, "0p": WEMI.libelle_relation})
_IN_EMBEDDED = {"20": "abcdf", "21": "abcdf", "22": "af", "23": "hikmn"}
_ISNI = re.compile(r"[0-9]{15}[0-9X]")
_SAME_AS = re.compile(r"https?://(?:[\w.-]+/ark:|(?:www\.)?(?:viaf|isni|wikidata)\.org)/\S+", re.A)
_LIFE_YEAR = re.compile(r"([ -]?)([0-9]{4})")


class Authority(Scope):
    def __init__(self, record: Record, catalogue: Catalogue, number: str) -> None:
        super().__init__(record, catalogue)
        self.number = number
        self.root = f"{catalogue.base}autorite/{segment(number)}"
        self.graph.begin(number, number)
        self.notice = self.graph.describe(f"{self.root}/notice", types(WEMI.Notice_autorite))
        self.heading_tag = next((t for t in self.fields if t[0] == "2" and t[1:] in FORMS), "250")
        self.kind = FORMS[self.heading_tag[1:]].kind
        source = next(iter(catalogue.authorities.values()), "local")
        # Subjects and class numbers go to `work`, whatever the entity is.
        self.entity = self.work = authority(
            self.graph, catalogue.base, source, number, self.kind.classes
        )
        self.notice.link(WEMI.autorite, self.entity.iri)
        link_bnf_record(self.entity, record, number)

    def finish(self) -> None:
        if not self.title:
            self.warn("no-heading", "an authority record with no heading (2XX)")
        # A 579 names a work by another IRI than a $3 does, so both nodes are filled. Not in Koha,
        # where that IRI would be the Work of the book that has the same number.
        if self.heading_tag in ("231", "241") and "9" not in self.catalogue.authorities:
            work = f"{self.catalogue.base}{segment(self.number)}/w"
            self.graph.share(work, tuple(self.entity.statements)).link(OWL.sameAs, self.entity.iri)


def _recode(tag: str, code: str) -> str:
    if tag[:2] == "23" and code == "a":
        return "t"
    return code * (code in _IN_EMBEDDED.get(tag[:2], "") or code in "378")


def _name(scope: Authority, entry: Entry) -> None:
    """The heading (2XX), a variant (4XX), or the heading in another language or script (7XX)."""
    unfold(entry, _recode)
    form = FORMS[entry.tag[1:]]
    if not (heading := headings.read(form, entry.subfields)):
        return
    access = VARIANT if entry.tag[0] == "4" else AUTHORISED
    nomen = headings.name(scope.graph, entry, heading, scope.entity, scope.number, access)
    if entry.tag == scope.heading_tag and not scope.title:
        scope.title = heading.whole
        scope.entity.link(WEMI.vedette, nomen.iri)
    if link := entry.first("6"):
        scope.pair(pairing("4" if access is VARIANT else "2", link), nomen)
    for index, code in entry.each("5"):
        entry.put(index, nomen, WEMI.code_relation, code)
    if entry.tag in ("232", "242"):
        work = cited_authority(scope.graph, scope.catalogue, entry, entities.TITLE.classes)
        if work:
            work[0].link(ABES.a_pour_expression, scope.entity.iri)


def _relation(scope: Authority, entry: Entry) -> None:
    unfold(entry, _recode)
    if not (cited := cite(scope, entry, FORMS[entry.tag[1:]])):
        return
    code = next((value[:1] for code, value in entry.subfields if code == "5"), "")
    scope.entity.link(_RELATIONS.get(code, WEMI.en_relation_avec), cited.iri)
    if entry.first("5") or entry.first("0") or entry.first("p"):
        context = scope.context(scope.entity, WEMI.a_pour_lien, LINK)
        context.link(WEMI.cible, cited.iri)
        entry.copy(context, _RELATION_PARTS)


def _contributor(scope: Authority, entry: Entry) -> None:
    if cited := cite(scope, entry, _CONTRIBUTORS[entry.tag[1]]):
        for role in roles(entry):
            # The creator of a work needs no code to be its author.
            implied = (None, "070") if entry.tag[2] == "1" else role
            contribute(scope, entry, cited, role if role[1] else implied, [scope.entity])


def _isni(scope: Authority, entry: Entry) -> None:
    for index, typed in entry.each("a"):
        entry.put(index, scope.entity, WEMI.isni, typed)
        if _ISNI.fullmatch(number := typed.replace(" ", "").removeprefix("ISNI")):
            scope.entity.link(OWL.sameAs, f"https://isni.org/isni/{number}")


def _same_as(scope: Authority, entry: Entry) -> None:
    """An ARK, or an address or number in VIAF, ISNI or Wikidata."""
    address = entry.first("a") or entry.first("")
    if entry.first("2").upper() == "VIAF" and address.isdigit():
        address = f"http://viaf.org/viaf/{address}"
    if _SAME_AS.fullmatch(address):
        scope.entity.link(OWL.sameAs, quote(address, safe=":/"))


def _life_years(scope: Authority, entry: Entry) -> None:
    predicates = {"a": WEMI.annee_debut, "b": WEMI.annee_fin}
    for code, data in entry.subfields:
        # The BnF puts both dates in $a, ten characters each.
        dates = [(code, data[:10]), ("b", data[10:])] if code == "a" else [(code, data)]
        for which, date in dates:
            found = _LIFE_YEAR.match(ascii_digits(date))
            if found and which in predicates and int(found[2]):
                scope.entity.year(predicates[which], int(found[1].strip() + found[2]))


def _languages(scope: Authority, entry: Entry) -> None:
    put_languages(entry, "a", scope.entity)


def _address(scope: Authority, entry: Entry) -> None:
    entry.addresses(scope.entity)


def _tags(first: str) -> str:
    return " ".join(first + rest for rest in FORMS)


ENTITY: tuple[Rule, ...] = (
    Call("010", _isni),
    Call("003 009 033 035", _same_as),
    Call("101", _languages),
    Copy("102$a", WEMI.code_pays),
    Call("103", _life_years),
    Copy("103$abcd", WEMI.codes_dates),
    Copy("104$ab", WEMI.codes_dates),
    Copy("120$a", WEMI.codes_personne),
    Copy("123$defgqrst", WEMI.donnees_cartographiques),
    Copy("150$ab", WEMI.codes_collectivite),
    Call(" ".join(map(_tags, "247")), _name),
    Copy("300$a", WEMI.note_generale),
    Copy("301$a", WEMI.lieu_naissance),
    Copy("301$b", WEMI.lieu_deces),
    *(Copy(f"{tag}$ab", WEMI.note_generale) for tag in (302, 303, 305, 307, 310, 320, 356, 370)),
    Copy("330$a", WEMI.note_application),
    Copy("340$a", WEMI.note_biographique),
    Copy("378$a", ABES.resume),
    Call(_tags("5"), _relation),
    Call("501 511 521 502 512 522", _contributor),
    *SUBJECTS,
    *CLASSIFICATION,
    Call("856", _address),
)

NOTICE = (
    Copy("106$abc", WEMI.codes_usage),
    Copy("152$a", WEMI.regles),
    Copy("152$b", ABES.referentiel),
    Group("810", WEMI.a_pour_source, WEMI.Source, {"a": WEMI.citation, "b": WEMI.note_generale}),
    Copy("815$a", WEMI.source_sans_profit),
)
