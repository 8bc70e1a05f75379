"""Small EAC-CPF records. The people and the archive are invented."""

AGENCY = "<maintenanceAgency><agencyCode>XX-VAL</agencyCode></maintenanceAgency>"
NAME = "<nameEntry><part>Verlac, Odile (1871-1950)</part></nameEntry>"
PERSON = f"<entityType>person</entityType>{NAME}"


def eac(number="7", identity=PERSON, description="", relations="", control=AGENCY, marks=""):
    return (
        '<eac-cpf xmlns="urn:isbn:1-931666-33-4" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f"{marks}><control><recordId>{number}</recordId>{control}</control><cpfDescription>"
        f"<identity>{identity}</identity><description>{description}</description>"
        f"<relations>{relations}</relations></cpfDescription></eac-cpf>"
    )


def span(start, end="", attributes=""):
    last = f'<toDate standardDate="{end}">{end}</toDate>' if end else ""
    first = f'<fromDate standardDate="{start}" {attributes}>{start}</fromDate>'
    return f"<dateRange>{first}{last}</dateRange>"


def relation(kind, href, name="", more="", tag="cpf"):
    return (
        f'<{tag}Relation {tag}RelationType="{kind}" xlink:href="{href}">'
        f"<relationEntry>{name}</relationEntry>{more}</{tag}Relation>"
    )


ODILE = eac(
    identity=f"""<entityId>ISNI : 0000 0001 2345 6789</entityId><entityType>person</entityType>
    <nameEntry><part>Madame Odile</part><useDates>{span(1900, 1914)}</useDates></nameEntry>
    <nameEntry xml:lang="fre"><part localType="prenom">Odile</part>
    <part localType="nom">Verlac</part>
    <part localType="dates">1871-1950</part><authorizedForm>AFNOR</authorizedForm></nameEntry>""",
    description=f"""<existDates>{span("1871-03-02", 1950)}</existDates>
    <places><place><placeRole>Lieu de naissance</placeRole><placeEntry>Valbrune</placeEntry></place>
    <place><placeRole>Atelier</placeRole><placeEntry>Lyon</placeEntry>{span(1895, 1930)}</place>
    </places><occupation><term>relieuse</term></occupation>
    <functions><function><term>formation</term>
    </function></functions><biogHist><p>Elle relie des <span>atlas</span>.</p>
    <chronList><chronItem><date>1895</date><event>Ouvre son atelier</event></chronItem></chronList>
    </biogHist>""",
    relations=relation("hierarchical-parent", "8", "Les Relieurs", span(1902, 1910))
    + relation("creatorOf", "F12", "Fonds Verlac", tag="resource"),
)

ODILE_2 = f"""<eac xmlns="https://archivists.org/ns/eac/v2">
    <control maintenanceStatus="new"><recordId>7</recordId>{AGENCY}</control><cpfDescription>
    <identity><entityType value="person"/>
    <nameEntry><part>Madame Odile</part><useDates>{span(1900, 1914)}</useDates></nameEntry>
    <nameEntry status="authorized" languageOfElement="fre"><part localType="prenom">Odile</part>
    <part localType="nom">Verlac</part><part localType="dates">1871-1950</part></nameEntry>
    <identityId localType="ISNI">0000000123456789</identityId></identity>
    <description><existDates>{span("1871-03-02", 1950)}</existDates>
    <places><place><placeName>Valbrune</placeName><placeRole>Lieu de naissance</placeRole></place>
    <place><placeName>Lyon</placeName><placeRole>Atelier</placeRole>{span(1895, 1930)}</place>
    </places><occupations><occupation><term>relieuse</term></occupation></occupations>
    <functions><function><term>formation</term></function></functions>
    <biogHist><p>Elle relie des <span>atlas</span>.</p>
    <chronList><chronItem><date>1895</date><event>Ouvre son atelier</event></chronItem></chronList>
    </biogHist></description><relations>
    <relation><targetEntity targetType="agent" valueURI="8"><part>Les Relieurs</part></targetEntity>
    {span(1902, 1910)}<relationType>hierarchical-parent</relationType></relation>
    <relation><targetEntity targetType="resource" valueURI="F12"><part>Fonds Verlac</part>
    </targetEntity><relationType>creatorOf</relationType></relation>
    </relations></cpfDescription></eac>"""

GUILD = eac(
    "8",
    "<entityType>corporateBody</entityType><nameEntry><part>Relieurs de Lyon</part></nameEntry>",
    f"<existDates>{span(1890)}</existDates>",
    relation("hierarchical-child", "7", "O. Verlac"),
)

FONDS = """<ead><eadheader><eadid mainagencycode="XX-VAL">F12</eadid></eadheader>
    <archdesc level="fonds"><did><unittitle>Papiers de l'atelier</unittitle><origination>
    <persname authfilenumber="7">Verlac, O.</persname></origination></did></archdesc></ead>"""
