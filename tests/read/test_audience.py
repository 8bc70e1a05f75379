"""What is internal by its wrapper or by its DOCTYPE reaches no graph."""

import pytest

from wemi import profiles
from wemi.formats.ead import map_finding_aid

from support.reading import ead

A, B, C = (ead(title=f"Fonds {name}", eadid=name) for name in "ABC")
INTERNAL = 'audience="internal"'
EXTERNAL = A.replace("<ead>", '<ead audience="external">')


def published(result, **options):
    aids = (map_finding_aid(aid, profiles.load("generic"), **options) for aid in result.aids)
    return "".join(aid.identifier for aid in aids if aid.own)


@pytest.mark.parametrize(
    ("xml", "public"),
    [
        (f"<eadgrp {INTERNAL}>{A}{B}</eadgrp>", ""),
        (f"<x:EADGRP title='a>b' AUDIENCE = ' Internal'>{A}</x:EADGRP>", ""),
        (f"<eadgrp>{A}<dscgrp {INTERNAL}>{B}</dscgrp>{C}</eadgrp>", "AC"),
        (f"<all><g {INTERNAL}><g>{A}</g>{B}</g><g>{C}</g></all>", "C"),
        (f"<eadgrp><head {INTERNAL}/><!-- <g {INTERNAL}> -->{A}</eadgrp>", "A"),
        (f"<eadgrp {INTERNAL}>{EXTERNAL}</eadgrp>", ""),
        (f"<ead><archdescgrp><dscgrp {INTERNAL}>{A}</dscgrp></archdescgrp></ead>", ""),
        (f'<!DOCTYPE g [<!ENTITY i "internal">]><g audience="&i;">{A}</g>', ""),
        (f'<!DOCTYPE g [<!ATTLIST g audience CDATA "internal">]><g>{A}</g>', ""),
        (f'<!DOCTYPE ead [<!ATTLIST ead audience CDATA #FIXED "internal">]>{A}', ""),
        (f'<!DOCTYPE ead [<!-- <!ATTLIST ead audience CDATA "internal"> -->]>{A}', "A"),
        (f'<!DOCTYPE ead [<!ATTLIST ead audience (external|internal) "external">]>{A}', "A"),
    ],
)
def test_only_public_finding_aids_are_published(read, xml, public):
    result = read(xml)
    assert published(result) == public
    assert published(result, internal=True) == "".join(n for n in "ABC" if f"Fonds {n}" in xml)


def test_a_default_audience_yields_to_a_stated_one(read):
    prolog = '<!DOCTYPE ead [<!ATTLIST p id ID #IMPLIED audience (external|internal) "internal">]>'
    [aid] = read(ead('<p>SECRET</p><p audience="external">Open</p>', prolog=prolog)).aids
    own = map_finding_aid(aid, profiles.load("generic")).own
    assert ("SECRET" in own, '"Open"' in own) == (False, True)


def test_a_group_with_its_own_description(read):
    result = read(
        "<eadgrp><eadheader><eadid>G</eadid></eadheader><archdescgrp><did>SECRET</did>"
        f"<dscgrp {INTERNAL}>{A}</dscgrp><dscgrp>{B}</dscgrp></archdescgrp></eadgrp>"
    )
    assert (published(result), result.codes) == ("B", ["ead-group"])
    assert "SECRET" not in result.messages
