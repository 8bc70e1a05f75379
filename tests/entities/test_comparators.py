"""What the rules must read, or doubt, before they join: each case is a pair of records."""

import pytest

from support.entities import ask, built, edition, partition

RUSSIAN = "101 1#$afre$crus"


def book(title, *fields, **more):
    return title, fields, more


def score(title, *fields, **more):
    return book(title, *fields, kind="cm", **more)


def old(title, *fields):
    return book(title, *fields, year=1740)


def with_note(note):
    return tuple(book(t, f"300 ##$a{note}", language=RUSSIAN) for t in ("Le dégel", "La taïga"))


ONE_WORK = {
    "a number in words": (book("Vivre au XIIIe siècle"), book("Vivre au treizième siècle")),
    "a missing article": (book("Guerre et paix civile"), book("La guerre et la paix civile")),
    "a colon elsewhere": (book("Emma$eune vie de lutte"), book("Emma une vie de lutte")),
    "an alternative title": (book("Zélie ou la patience"), book("Zélie, ou, La patience")),
    "a count of volumes": (book("Les marais"), book("Les marais$eroman en deux volumes")),
    "a count of acts": (book("Le bal$ecomédie"), book("Le bal$ecomédie en trois actes et en vers")),
    "a translator in the subtitle": (
        book("Les marais$etraduit du russe"),
        book("Les marais$eune saison en Polésie"),
    ),
    "an umlaut typed out": (book("Über die Brücke"), book("Ueber die Bruecke")),
    "an Arabic compound": (book("سيرة عبد القادر"), book("سيرة عبدالقادر")),
    "one script of two": (
        book("ليالي فاس$6a01$7fa", "200 1#$aLayālī Fās$6a01$7ba"),
        book("Layali Fas"),
    ),
    "a parallel title": (book("Les marais$dThe marshes"), book("The marshes")),
    "an original in quotes": (book("Le dégel", "300 ##$aTraduit de « Ottepel »"), book("Ottepel")),
    "a score and its recording": (score("La mer gelée"), book("La mer gelée", kind="jm")),
    "an opus in two languages": (
        score("Quatuor", "500 10$aQuatuors$sOp. 12$uMi bémol majeur"),
        score("Streichquartett", "500 10$aQuatuors$sopus 12$uEs-Dur"),
    ),
    "ordinary editions": (
        book("Chimie des eaux", "205 ##$a3e éd. revue et augmentée"),
        book("Chimie des eaux", "205 ##$aTaschenbuchausg."),
    ),
    "a collection and its reissue": (
        book("Le puits", "215 ##$a300 p.", "327 1#$aLe puits$aLa grange$aLa noce"),
        book("Le puits", "215 ##$a280 p."),
    ),
    "two dedications": (
        old("Hortus animae$esive preces$eIllustrissimo Domino Comiti de Vall oblatus anno salutis"),
        old("Hortus animae$esive preces$eAuditoribus distributus"),
    ),
    "an old credit": (old("Voyage aux Indes, par Jean Grose"), old("Voyage aux Indes, en 1750")),
    "an old credit with no comma": (
        old("Traité des marées par M. Camille"),
        old("Traité des marées, et des courants"),
    ),
    "monsieur on one title page": (old("Éloge de M. Vial"), old("Éloge de Vial")),
    "monsieur in full": (old("Éloge de Mr Vial"), old("Éloge de Monsieur Vial")),
    "an old et cetera": (
        old("Notes rurales, civiles, &c."),
        old("Notes rurales, civiles et morales"),
    ),
    "an old y": (old("Voyage aux Indes"), old("Voiage aux Indes")),
    "title and subtitle turned round": (
        book("Les sabots$eun hiver en Aubrac"),
        book("Un hiver en Aubrac$eles sabots"),
    ),
    "a genre at either end": (
        book("Die Ruhe$eRoman = Le calme"),
        book("Die Ruhe$eLe calme. Roman"),
    ),
    "a facsimile": (book("Fac-similé du manuscrit de « La jetée »"), book("La jetée")),
    "an old spelling": (old("Abrégé des loix françoises"), old("Abrégé des lois françaises")),
    "two translators' titles": tuple(
        book(title, "500 10$aOttepel", f"702 #1$a{name}$bA.$4730", language=RUSSIAN)
        for title, name in (("Le dégel", "Roy"), ("La fonte", "Vial"))
    ),
}
TWO_WORKS = {
    "a note on a language": with_note("Titre original en russe"),
    "a language after a colon": with_note("Translated from: the Russian"),
    "an unknown original": with_note("Titre original : non indiqué"),
    "a translator after a colon": with_note("Traduit de l'anglais par : Ève Roy"),
    "another function word": (book("Lettres à Marthe"), book("Lettres de Marthe")),
    "another letter": (book("Vitamine A et vision"), book("Vitamine D et vision")),
    "a word one letter away": (book("Lili et le château vert"), book("Lili et le chapeau vert")),
    "another century": (book("Paris au XIIe siècle"), book("Paris au XIIIe siècle")),
    "Vietnamese tones": tuple(book(t, language="101 0#$avie") for t in ("Bàn tay", "Bán tay")),
    "a dictionary each way": (book("Lexique bleu$earabe-russe"), book("Lexique bleu$erusse-arabe")),
    "subtitles of common words": (book("Corot$edessins"), book("Corot$epeintures")),
    "subtitles with by": (book("Rome$eseen by painters"), book("Rome$eseen by poets")),
    "subtitles with a name": (book("Rouen$evue par Monet"), book("Rouen$evue par Pissarro")),
    "a novel and a play": (book("Nadia$eرواية"), book("Nadia$etragédie en cinq actes")),
    "a wife and her husband": (old("Éloge de Madame Vial"), old("Éloge de Vial")),
    "madame and monsieur": (old("Éloge de Mme Vial"), old("Éloge de M. Vial")),
    "old titles that name two others": tuple(
        old(f"Examen du livre écrit par M. {name}") for name in ("Vial", "Roy")
    ),
    "a title that is only a subtitle": (book("Aubrac$eles sabots"), book("Les sabots$eun métier")),
    "other genres at the end": (book("Nadia$ela fuite. Roman"), book("Nadia$ela fuite. Tragédie")),
    "a study of a manuscript": (book("Le manuscrit de « La jetée »"), book("La jetée")),
    "old titles that end apart": (
        old("Sancti Odonis abbatis, viri doctissimi Epistolae"),
        old("Sancti Odonis abbatis, viri doctissimi Collationes"),
    ),
    "a collective title": tuple(
        book(title, "500 10$377$aVerordnungen, etc.") for title in ("Pêche", "Écoles")
    ),
    "a uniform title that nothing explains": tuple(
        book(title, "500 10$aLes Kerbrat") for title in ("Le départ", "La fortune")
    ),
    "numbers of a series under one 500": tuple(
        book(title, f"225 2#$aLa saga de Tor$v{number}", "500 10$377$aTor saga")
        for number, title in enumerate(("Le départ", "La fortune"), 1)
    ),
    "two opus numbers": tuple(score("Nonette", f"500 10$aNonettes$sOp. {n}") for n in (3, 30)),
    "two catalogue numbers": (score("Toccata$eBWV 564"), score("Toccata$eBWV 565")),
    "two keys": (score("Ballade en sol mineur"), score("Ballade en fa mineur")),
    "a set and its first piece": tuple(
        score("Caprices", f"500 10$aCaprices$s{number}") for number in ("Op. 5", "Op. 5, no 1")
    ),
    "two media": tuple(score("Rondo", f"500 10$aRondos$r{each}") for each in ("Piano", "Flûte")),
    "a teacher's book": (book("Pas à pas"), book("Pas à pas", "205 ##$aكتاب المعلم")),
    "two levels": tuple(book("Pas à pas", f"205 ##$aLevel {number}") for number in (1, 2)),
    "an unread edition statement": (book("Pas à pas"), book("Pas à pas", "205 ##$aCM1")),
    "regional editions": tuple(
        book("Pas à pas", f"205 ##$aÉdition {place}") for place in ("Alsace", "Corse")
    ),
    "a collection and its title story": (
        book("Le puits", "327 1#$aLe puits ; La grange ; La noce"),
        book("Le puits"),
    ),
    "other contents": (
        book("Contes du soir", "327 1#$aLe loup ; La grange ; Les noces"),
        book("Contes du soir", "327 1#$aLe phare ; La dune ; Les crabes"),
    ),
    "far fewer pages": tuple(book("Le puits", f"215 ##$a{count} p.") for count in (32, 410)),
    "parts of two hosts": tuple(
        book("Chronique agricole", f"461 #1$tRevue verte$vno {n}", kind="aa") for n in (1, 2)
    ),
    "two pictures": (book("Paysage au moulin", kind="km"),) * 2,
    "maps at two scales": tuple(
        book("Massif du Toubkal", f"206 ##$a1:{scale}", kind="em") for scale in (25000, 100000)
    ),
}

ONE_AGENT = {
    "an Arabic comma": ("$aالفاسي$bسعيد$f1920-1990", "$aالفاسي، سعيد$f1920-1990"),
    "a compound name": ("$aالفاسي$bعبد الله", "$aالفاسي$bعبدالله"),
    "Hijri years": ("$aالسبتي$bعياض$f476-544 هـ", "$aالسبتي$bعياض$f1083-1149"),
    "a Hijri death": ("$aالرندي$bصالح$fت. ٦٨٤ هـ", "$aالرندي$bصالح$f1204-1285"),
    "unmarked Hijri years": ("$aالتازي$bعلي$f1340-1400", "$aالتازي$bعلي$f1921-1980"),
    "dates right to left": ("$aالبصري$bحسن$f1970-1901", "$aالبصري$bحسن$f1901-1970"),
    "a century alone": ("$aAubin$bLuc$f19..-....", "$aAubin$bLuc"),
    "activity within a life": ("$aBrault$bGuy$ffl. 1650", "$aBrault$bGuy$f1610-1672"),
    "a courtesy title": ("$aCazal$cMme$f1806-1871", "$aCazal$bAnne$f1806-1871"),
    "an umlaut typed out": ("$aKöhler$bJürgen", "$aKoehler$bJuergen"),
    "a fuller qualifier": ("$aEudes$dII$ccomte", "$aEudes$dII$ccomte de Blois$f1000-1037"),
    "a space, with dates": ("$aLe Goff$bYann$f1940-", "$aLegoff$bYann$f1940-2001"),
}
TWO_AGENTS = {
    "activity long before": ("$aDenis$bPaul$factif en 1650", "$aDenis$bPaul$f1950-"),
    "another century": ("$aDoré$bPaul$fXVIIe siècle", "$aDoré$bPaul$f1950-"),
    "two activities": ("$aDuval$bPaul$ffl. 1520", "$aDuval$bPaul$ffl. 1790"),
    "a widow": ("$aEstienne$bPaul$f1901-1958", "$aEstienne$bPaul$cWitwe"),
    "a wife": ("$aFavre$bPaul$f1901-1958", "$aFavre$bPaul$cMadame"),
    "a son and a bare name": ("$aGarat$bPaul$cJr.$f1901-1958", "$aGarat$bPaul"),
    "two realms": ("$aSanche$dIV$croi de León$f1201-1253", "$aSanche$dIV$croi de Navarre"),
    "two trades, one birth": ("$aHuet$bPaul$cpeintre$f1950-", "$aHuet$bPaul$cchimiste$f1950-"),
    "one birth, two deaths": ("$aImbert$bPaul$f1901-1958", "$aImbert$bPaul$f1901-1987"),
    "Hindi vowels": ("$aसिंह$bकमल", "$aसिंह$bकमला"),
    "Vietnamese tones": ("$aNguyễn$bHùng", "$aNguyễn$bHưng"),
    "initials and no dates": ("$377$aJoly$bP.", "$aJoly$bP."),
}


def one_store(folder, records):
    """Each pair has its own author or name, so that one build serves for them all."""
    built(folder, *records)
    works = "[] a abes:Wemi ; wemi:identifiant ?member ; ^wemi:notice ?group"
    agents = "[] wemi:identifiant ?member ; wemi:participation/wemi:participant ?group"
    return partition(folder, works), partition(folder, agents)


@pytest.fixture(scope="module")
def works(tmp_path_factory):
    records = []
    for place, pair in enumerate((ONE_WORK | TWO_WORKS).values()):
        author = f"700 #1$aAuteur{place}x$bCamille$4070"
        for side, (title, fields, more) in zip("ab", pair, strict=True):
            own = [field.replace("$377", f"$377{place}") for field in fields]
            records.append(edition(f"{place}{side}", title, *own, author, **more))
    return one_store(tmp_path_factory.mktemp("works"), records)[0]


@pytest.fixture(scope="module")
def agents(tmp_path_factory):
    records = [
        edition(f"{place}{side}", title, f"700 #1{name}")
        for place, pair in enumerate((ONE_AGENT | TWO_AGENTS).values())
        for side, title, name in zip("ab", ("Un été", "Deux hivers"), pair, strict=True)
    ]
    return one_store(tmp_path_factory.mktemp("agents"), records)[1]


@pytest.mark.parametrize(("place", "case"), list(enumerate(ONE_WORK | TWO_WORKS)))
def test_works(works, place, case):
    assert (f"{place}a {place}b" if case in ONE_WORK else f"{place}a") in works


@pytest.mark.parametrize(("place", "case"), list(enumerate(ONE_AGENT | TWO_AGENTS)))
def test_agents(agents, place, case):
    assert (f"{place}a {place}b" if case in ONE_AGENT else f"{place}a") in agents


def test_an_anonymous_work_goes_by_its_uniform_title(tmp_path):
    titles = "Le saint Coran", "Le Koran", "Le Koran"
    records = (edition(n, t, "500 10$aCoran" * (n < 3)) for n, t in enumerate(titles, 1))
    assert one_store(tmp_path, records)[0] == ["1 2", "3"]


def test_a_missing_length_does_not_make_a_title_vague(tmp_path):
    titles = ["Les Kerbrat$ele départ", "Les Kerbrat$ela fortune", "Les Kerbrat", "Les Kerbrat"]
    lengths = ["215 ##$a200 p."] * 3 + [""]
    said = enumerate(zip(titles, lengths, strict=True), 1)
    records = (edition(n, title, "700 #1$aLe Dû$bAnne", length) for n, (title, length) in said)
    assert one_store(tmp_path, records)[0] == ["1", "2", "3 4"]


def test_a_booklet_does_not_part_two_full_editions(tmp_path):
    records = (
        edition(n, "Le puits", "700 #1$aLe Dû$bAnne", f"215 ##$a{pages} p.")
        for n, pages in enumerate((180, 180, 340, 60), 1)
    )
    assert one_store(tmp_path, records)[0] == ["1 2 3", "4"]


def test_a_whole_does_not_draw_its_parts_together(tmp_path):
    titles = ["Les Kerbrat$ele départ", "Les Kerbrat$ela fortune", *["Les Kerbrat"] * 6]
    records = (edition(n, title, "700 #1$aLe Dû$bAnne") for n, title in enumerate(titles, 1))
    assert one_store(tmp_path, records)[0] == ["1", "2", "3 4 5 6 7 8"]


def test_a_record_must_suit_every_member_of_the_group(tmp_path):
    author = "700 #1$aLe Dû$bAnne"
    records = [
        edition(1, "Nadia", author),
        edition(2, "Nadja$eroman", author, "451 #1$01"),
        edition(3, "Nadia$etragédie", author),
    ]
    assert one_store(tmp_path, records)[0] == ["1 2", "3"]


@pytest.mark.parametrize(
    ("title", "note", "groups"),
    [
        ("Des fièvres", "", ["1 2"]),
        ("Imagerie du foie", "", ["1", "2"]),
        ("Des fièvres", "328 ##$aThèse, Brest, 2018", ["1", "2"]),
    ],
)
def test_an_author_long_dead_is_reprinted_but_writes_nothing_new(tmp_path, title, note, groups):
    records = [
        edition(1, "Des fièvres", "700 #1$aMorin$bYves$f1601-1660", year=1650),
        edition(2, title, "700 #1$aMorin$bYves", note, year=2018),
    ]
    assert one_store(tmp_path, records)[1] == groups


def test_a_name_goes_to_the_namesake_who_has_its_title(tmp_path):
    names = "$f1931-1999", "$f1960-", ""
    titles = "Le gué", "Chimie des sols", "Le gué"
    records = (edition(n + 1, titles[n], f"700 #1$aFerré$bLise{names[n]}") for n in range(3))
    assert one_store(tmp_path, records)[1] == ["1 3", "2"]


def test_a_performer_in_the_700_is_no_creator_but_still_gathers_an_album(tmp_path):
    singer, composer = "700 #1$aLenoir$bZoé$4721", "702 #1$aKarg$bIvo$4230"
    records = (edition(n, "Nuits blanches", singer, composer * (n == 1), kind="jm") for n in (1, 2))
    assert one_store(tmp_path, records)[0] == ["1 2"]
    assert ask(tmp_path, "[] wemi:createur/rdfs:label ?name") == [("Karg, Ivo",)]


def test_recordings_by_other_performers_are_other_expressions(tmp_path):
    players = "Lenoir", "Lenoir", "Vidal"
    built(
        tmp_path,
        *(
            edition(n, "La mer gelée", "700 #1$aKarg$bIvo$4230", f"702 #1$a{name}$4545", kind="jm")
            for n, name in enumerate(players, 1)
        ),
    )
    texts = "[] wemi:identifiant ?member ; wemi:expression/wemi:entite ?group"
    assert partition(tmp_path, texts) == ["1 2", "3"]


def test_known_dates_make_the_label_even_if_they_are_rarer(tmp_path):
    dates = "19..-....", "19..-....", "1927-2014"
    built(
        tmp_path, *(edition(n, f"Livre {n}", f"700 #1$37$aRoy$bIda$f{dates[n]}") for n in range(3))
    )
    assert ask(tmp_path, "[] a wemi:Groupe_agent ; rdfs:label ?l") == [("Roy, Ida (1927-2014)",)]


@pytest.mark.parametrize(
    ("coded", "note"),
    [("e19981764", ""), ("d1998    ", "324 ##$aFac-sim. de : Almanach pour 1765, Lyon, 1764")],
)
def test_a_facsimile_gives_the_year_of_its_original(tmp_path, coded, note):
    facsimile = edition(1, "Des serres", note, year=1998)
    facsimile.fields[1][2][0] = ("a", f"20200101{coded}k  y0frey50      ba")
    built(tmp_path, facsimile)
    assert ask(tmp_path, "[] wemi:premiere_annee ?a . [] wemi:annee ?b") == [("1764", "1998")]
