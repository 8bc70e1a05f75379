"""What may be private is withheld: passwords, wrapped fields, drafts and unknown audiences."""

from zlib import crc32

import pytest

import wemi

from support.stores import book, codes, finding_aid, saved


def published(source):
    """All that a store and `convert` publish, what staff see, and the build's codes."""
    store, out = source.with_name("kb"), source.with_name("out.nt")
    report = wemi.build(source, store, jobs=1)
    wemi.convert(source, out, jobs=1)
    public = out.read_text("utf-8")
    with wemi.open(store) as kb:
        kb.export(view="ntriples", output=out)
        public += out.read_text("utf-8")
        kb.export(view="ntriples", output=out, staff=True)
    return public, out.read_text("utf-8"), codes(report)


@pytest.mark.parametrize(
    ("url", "shown"),
    [
        ("https://bob:SECRET@x.org/a.pdf", "https://x.org/a.pdf"),
        ("ftp://bob@y.org:SECRET@1@x.org:21/a", "ftp://x.org:21/a"),
        ("https://x.org/a?Password=SECRET&p=2", "https://x.org/a?Password=&p=2"),
    ],
)
def test_a_url_is_published_without_its_password(tmp_path, url, shown):
    plain = "http://x.org:8080/@bob?to=a@b.org"
    fields = f"300 ##$aVoir {url}\n856 4#$u{url}\n856 4#$u{plain}"
    public, staff, _ = published(saved(tmp_path / "a.xml", book("1", more=fields)))
    assert url in staff and "SECRET" not in public and str(crc32(url.encode())) not in public
    assert f'"{shown}"' in public and f'"{plain}"' in public
    with wemi.open(tmp_path / "kb") as kb:
        kb.export(view="marcxml", output=tmp_path / "out.xml", public=True)
    assert f">{shown.replace('&', '&amp;')}<" in (tmp_path / "out.xml").read_text()


@pytest.mark.parametrize("units", [1, 201])
def test_so_is_that_of_a_digital_object(tmp_path, units):
    xml = finding_aid("F", *map(str, range(units)))
    (file := tmp_path / "a.xml").write_text(
        xml.replace("</did>", '<dao href="ftp://u:SECRET@x.org/a"/></did>', 1)
    )
    public, staff, _ = published(file)
    assert "SECRET" in staff and "SECRET" not in public and "ftp://x.org/a" in public


def test_a_field_of_another_format_is_not_public(tmp_path):
    wrapped = book("1", more="886 2#$2marc21$a541$b0 $aSECRET")
    public, staff, _ = published(saved(tmp_path / "a.xml", wrapped))
    assert "SECRET" in staff and "SECRET" not in public


@pytest.mark.parametrize(("status", "said"), [("inprocess", ["ead-draft"]), ("published", [])])
def test_an_ead3_draft_is_for_staff(tmp_path, status, said):
    (file := tmp_path / "a.xml").write_text(
        f'<ead><control><recordid>F</recordid><publicationstatus value="{status}"/></control>'
        "<archdesc><did><unittitle>Lettres</unittitle></did></archdesc></ead>"
    )
    public, staff, found = published(file)
    assert ("Lettres" in staff, "Lettres" in public) == (True, not said)
    assert [code for code in found if code.startswith("ead")] == said


@pytest.mark.parametrize("audience", ["interne", "staff", "Externe", ""])
def test_an_audience_that_is_not_plainly_external_is_internal(tmp_path, audience):
    xml = finding_aid("F", "Lettres", "SECRET")
    (file := tmp_path / "a.xml").write_text(xml.replace('id="c2"', f'audience="{audience}"'))
    public, _, found = published(file)
    is_hidden = audience in ("interne", "staff")
    assert ("SECRET" not in public, "audience-unknown" in found) == (is_hidden, is_hidden)


@pytest.mark.parametrize("koha", ["", "099 ##$tLI"])
def test_a_record_that_koha_hides_is_for_staff(tmp_path, koha):
    more = f"{koha}\n700 #1$aSECRET$4070\n606 ##$aSECRET\n995 ##$bMED$fSECRET\n942 ##$n1"
    records = book("1", "SECRET", more), book("2", "Marées", f"{koha}\n942 ##$n0")
    public, staff, found = published(saved(tmp_path / "a.xml", *records))
    assert "SECRET" in staff and "SECRET" not in public and "Marées" in public
    assert found.count("record-hidden") == 1
    with wemi.open(tmp_path / "kb") as kb:
        for is_public in (True, False):
            kb.export(view="marcxml", output=tmp_path / "out.xml", public=is_public)
            assert ("SECRET" in (tmp_path / "out.xml").read_text()) != is_public
