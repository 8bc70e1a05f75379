"""A public export never takes the place of complete records, and a staff dump loses nothing."""

import pytest

import wemi

from support.commands import invoke
from support.stores import book, changes, codes, finding_aid, saved, triples

NOTE = "830 ##$aDemandé par Odile Varenne"
INTERNAL = finding_aid("F", "Lettres", "Dossier médical").replace(
    '<c id="c2"', '<c audience="internal" id="c2"'
)


@pytest.fixture
def kb(tmp_path):
    return tmp_path / "kb"


def built(store, *records, **options):
    return wemi.build(saved(store.with_suffix(".xml"), *records), store, jobs=1, **options)


def exported(store, name, *options):
    path = store.with_name(name)
    assert invoke("export", "--store", store, "-o", path, "--jobs", 1, *options).exit_code == 0
    return path


def holds(store, text):
    return text in exported(store, "whole.nt", "--staff").read_text()


@pytest.mark.parametrize("suffix", ["nt", "nq", "ttl.gz", "rdf", "jsonld"])
def test_a_public_dump_is_refused_over_its_records_and_is_said_to_be_partial(kb, suffix):
    built(kb, book("1", more=NOTE), book("2"))
    converted = kb.with_name(f"converted.{suffix}")
    wemi.convert(kb.with_suffix(".xml"), converted, jobs=1)
    for dump in (exported(kb, f"public.{suffix}"), converted):
        with pytest.raises(wemi.WemiError, match=r"lacks staff data .* 1 record\(s\), such as 1 "):
            wemi.build(dump, kb, jobs=1)
        assert codes(wemi.build(dump, kb.with_name(dump.name[:6]), jobs=1)) == ["dump-partial"]
    assert holds(kb, "Varenne")
    assert changes(wemi.build(converted, kb, force=True, jobs=1))[:2] == (0, 1)
    assert not holds(kb, "Varenne")


def test_the_mark_is_no_triple_and_a_dump_without_it_is_refused_too(kb):
    built(kb, book("1", more=NOTE))
    built(plain := kb.with_name("plain"), book("1"))
    dump = exported(kb, "public.nt")
    assert triples(dump) == triples(exported(plain, "plain.nt"))
    with pytest.raises(wemi.WemiError, match="lacks staff data"):
        wemi.build(kb.with_name("plain.nt"), kb, jobs=1)


@pytest.mark.parametrize("shared", [False, True])
def test_shards_say_that_they_are_partial(kb, shared):
    source = saved(kb.with_suffix(".xml"), book("1", more=NOTE))
    wemi.convert(source, f"{kb.with_name('shards')}/", shared=shared, jobs=1)
    assert codes(wemi.build(kb.with_name("shards"), kb, jobs=1)) == ["dump-partial"]


def test_a_dump_that_lacks_nothing_builds_with_no_fuss(kb):
    built(kb, book("1"))
    built(full := kb.with_name("full"), book("1", more=NOTE))
    for store, dump in ((kb, exported(kb, "a.nt")), (full, exported(full, "b.nt", "--staff"))):
        assert codes(wemi.build(dump, store, jobs=1)) == []
        assert codes(wemi.build(dump, kb.with_name(dump.stem), jobs=1)) == []


def test_public_marc_is_refused_over_its_records(kb):
    built(kb, book("1", more=NOTE), book("2", more=NOTE), book("3"))
    public = exported(kb, "public.mrc", "--view", "iso2709", "--public")
    with pytest.raises(wemi.WemiError, match=r"lacks staff data .* 2 record"):
        wemi.build(public, kb, jobs=1)


def test_a_source_may_still_delete_its_staff_notes(kb):
    built(kb, *(book(number, more=NOTE) for number in "1234"))
    assert codes(built(kb, book("1"), book("2"), book("3", more=NOTE))) == []
    assert codes(built(kb, book("3"))) == ["staff-data-dropped"]


def test_a_profile_that_makes_a_field_public_drops_nothing(kb):
    records = [book(number, more=NOTE) for number in "12"]
    built(kb, *records, catalogue="c")
    (profile := kb.with_name("open.toml")).write_text('public = ["830"]')
    assert changes(built(kb, *records, catalogue="c", profile=profile))[:2] == (0, 2)


def test_internal_parts_stay_until_the_user_drops_them(kb):
    (source := kb.with_suffix(".xml")).write_text(INTERNAL)
    wemi.build(source, kb, include_internal=True, jobs=1)
    with pytest.raises(wemi.WemiError, match="lacks staff data"):
        wemi.build(exported(kb, "public.nt"), kb, jobs=1)
    source.write_text(INTERNAL.replace("Lettres", "Cartes"))
    wemi.build(source, kb, jobs=1)
    assert holds(kb, "Cartes") and holds(kb, "Dossier médical")
    assert "--include-internal" in invoke("info", "--store", kb).output

    # No build has noted the option in this store: its records show it.
    staff = exported(kb, "staff.nt", "--staff")
    wemi.build(staff, reloaded := kb.with_name("reloaded"), jobs=1)
    wemi.build(source, reloaded, jobs=1)
    assert holds(reloaded, "Dossier médical")

    assert invoke("build", source, "--store", kb, "--no-include-internal").exit_code == 0
    wemi.build(source, kb, jobs=1)
    assert not holds(kb, "Dossier médical")
    wemi.build(staff, kb, jobs=1)
    with pytest.raises(wemi.WemiError, match="has the internal parts of F"):
        wemi.build(source, kb, jobs=1)


def works(store):
    with wemi.open(store) as opened:
        return len({row["work"] for row in opened.query("work-groups")})


def decide(store, verdict):
    (file := store.with_name("verdicts.csv")).write_text(f'a,b,verdict\n1,"2,""b",{verdict}\n')
    wemi.build([], store, decisions=file)


def test_only_a_staff_dump_has_the_decisions(kb):
    built(kb, book("1", "Marées"), book('2,"b', "Dunes"))
    decide(kb, "same")
    staff, public = exported(kb, "staff.ttl", "--staff"), exported(kb, "public.ttl")
    wemi.convert(staff, again := kb.with_name("again.jsonld"), staff=True, jobs=1)
    wemi.convert(staff, shown := kb.with_name("shown.nt"), jobs=1)
    for dump in (staff, again):
        assert codes(wemi.build(dump, store := kb.with_name(dump.stem), jobs=1)) == []
        assert works(store) == 1
        assert triples(store) == triples(kb)
    for dump in (public, shown):
        assert not any("#decision" in line for line in triples(dump))
        assert codes(wemi.build(dump, store := kb.with_name(dump.stem), jobs=1)) == ["dump-partial"]
        assert works(store) == 2

    decide(kb, "different")
    assert (codes(wemi.build(staff, kb, jobs=1)), works(kb)) == (["decision-kept"], 2)
    wemi.build(staff, kb, force=True, jobs=1)
    assert works(kb) == 1


def test_a_damaged_decision_is_named(kb):
    (dump := kb.with_name("a.nt")).write_text(
        '<urn:wemi:decisions> <https://w3id.org/wemi/ns#decision> "1,2,perhaps" .\n'
    )
    with pytest.raises(wemi.WemiError, match=r'a\.nt.*not "1,2,perhaps"'):
        wemi.build(dump, kb, jobs=1)


def test_a_public_dump_does_not_withdraw_what_is_wholly_internal(kb):
    (folder := kb.with_name("aids")).mkdir()
    for number in range(11):
        (folder / f"{number}.xml").write_text(finding_aid(f"F{number}", "Lettres"))
    hidden = finding_aid("H", "Dossier médical").replace("<ead>", '<ead audience="internal">')
    (folder / "hidden.xml").write_text(hidden)
    wemi.build(folder, kb, include_internal=True, jobs=1)
    with pytest.raises(wemi.WemiError, match=r"lacks staff data .* such as H "):
        wemi.build(exported(kb, "public.nt"), kb, complete=True, jobs=1)


def with_copy(number, more=""):
    return book(number, more=f"995 ##$bMED$f{number}$p12 EUR\n{more}")


def test_an_ordinary_record_does_not_vouch_for_a_public_export(kb):
    built(kb, *(book(number, more=NOTE) for number in range(12)))
    with pytest.raises(wemi.WemiError, match=r"lacks staff data .* 11 record"):
        built(kb, book(0, more=NOTE), *map(book, range(1, 12)), book(99, more=NOTE))


@pytest.mark.parametrize(("size", "keeping"), [(3, 0), (12, 0), (12, 1)])
def test_an_export_without_items_is_refused(kb, size, keeping):
    records = [with_copy(number, NOTE) for number in range(size)]
    built(kb, *records)
    with pytest.raises(wemi.WemiError, match=rf"copies \(995\) .* {size - keeping} records"):
        built(kb, *records[:keeping], *(book(n, more=NOTE) for n in range(keeping, size)))


def test_so_is_one_that_keeps_another_field_of_copies(kb):
    named = f"{NOTE}\n930 ##$5751052105:1$aL 70"
    built(kb, *(with_copy(number, named) for number in range(3)))
    with pytest.raises(wemi.WemiError, match=r"copies \(995\)"):
        built(kb, *(book(number, more=named) for number in range(3)))


def test_records_may_lose_their_last_copy(kb):
    built(kb, *map(with_copy, range(20)))
    assert changes(built(kb, *map(book, range(3))))[1] == 3
    assert changes(built(kb, *map(book, range(3, 15)), *map(with_copy, range(15, 20))))[1] == 12


def test_records_that_were_catalogued_anew_may_all_lose_their_copies(kb):
    built(kb, *map(with_copy, range(12)))
    revised = (book(number, f"Livre {number}, revu") for number in range(12))
    assert changes(built(kb, *revised))[1] == 12


def test_a_public_excerpt_says_that_it_is_partial(kb):
    built(kb, book("1", more=NOTE), book("2"))
    for name, options, said in (("public", [], ["dump-partial"]), ("staff", ["--staff"], [])):
        excerpt = exported(kb, f"{name}.ttl", "--id", "1", *options)
        assert codes(wemi.build(excerpt, kb.with_name(name), jobs=1)) == said
