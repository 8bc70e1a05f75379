"""Bibliographic records that have much to say of their editions: imprints, series and numbers."""

import wemi

from support.records import marcxml
from support.vocabularies import BASE

RECORDS = [
    """001 mare
    010 ##$a2-07-040850-7$bbr.
    010 ##$a978-2-07-036822-8$brel.$z2-07-000000-0
    100 ##$a20240101d1999    m  y0frey50      ba
    101 0#$afre
    106 ##$ar
    181 ##$ctxt$2rdacontent
    182 ##$cn$2rdamedia
    183 ##$anga$2RDAfrCarrier
    200 1#$aLa mare au diable$eroman$fGeorge Sand
    205 ##$aNouvelle édition
    210 ##$aParis$cGallimard$cSodis [diff.]$dDL 1999$eMayenne$gImpr. Floch
    215 ##$a1 vol. (240 p.)$d18 cm
    225 2#$aFolio$v12
    300 ##$aEn appendice, "Les noces de campagne"
    330 ##$aUn laboureur veuf s'égare.
    410 #1$0folio$tFolio$v12
    512 1#$aLa mare
    606 ##$aVie rurale$yBerry$jRomans$2rameau
    676 ##$a843.7
    676 ##$aR
    700 #1$aSand$bGeorge$f1804-1876$4070
    702 #1$aJohannot$bTony$4440$4080
    702 #1$aCellier$bLéon$4340
    702 #1$5KER:1$aAucante$bÉmile$4390
    995 ##$bKER$f1$kR SAN""",
    """001 poche
    100 ##$a20240101f18501860m  y0frey50      ba
    101 0#$afra
    200 1#$aLa mare au diable
    210 ##$a[S.l.]$c[s.n.]
    225 2#$aLes classiques$x1234-5679$v3
    410 #1$0inconnue
    700 #1$aSand$bGeorge$f1804-1876$4070""",
    """001 pool
    101 1#$aeng$cfre
    200 1#$aThe devil's pool
    454 #1$tLa mare au diable
    700 #1$aSand$bGeorge$f1804-1876$4070
    702 #1$aSedgwick$bJane$4730""",
    """LDR 00000nas0#2200000###450#
    001 folio
    011 ##$a0768-0732
    100 ##$a20240101a19729999m  y0frey50      ba
    110 ##$aby
    200 1#$aCollection Folio""",
    """LDR 00000nas0#2200000###450#
    001 revue
    100 ##$a20240101b19861989m  y0frey50      ba
    110 ##$aaf
    200 1#$aRevue du Berry
    440 #1$tBerry magazine
    452 #1$tRevue du Berry en ligne""",
    """001 zajal
    101 0#$aary
    200 1#$6a01$7ba$aDiwan al-zajal
    200 1#$6a01$7fa$aديوان الزجل
    700 #1$6a02$7ba$3m1$aMajdub$bAbd al-Rahman
    700 #1$6a02$7fa$3m1$aالمجذوب$bعبد الرحمن""",
    """LDR 00000nbm0#2200000###450#
    001 carnet
    100 ##$a20240101d1760    m  y0frey50      ba
    101 0#$azxx
    200 1#$aCarnet de route
    210 ##$aNohant$d1760""",
    """LDR 00000nbm0#2200000###450#
    001 these
    100 ##$a20240101d2012    m  y0frey50      ba
    200 1#$aLe chanvre en Berry
    214 #1$d2012
    328 #0$bThèse de doctorat$cHistoire$eTours$d2012
    700 #1$aRoux$bAnne$4070
    701 #1$aPetit$bLuc$4070
    702 #1$aBlanc$bÈve$4958""",
    """LDR 00000naa0#2200000###450#
    001 chapitre
    010 ##$a2-07-040850-7
    011 ##$a0768-0732
    200 1#$aLe chanvreur
    463 #1$tCahiers du Berry$v1987, p. 3-9""",
]

MARC21 = [
    """LDR 00000nam#a2200000#i#4500
    001 charca-del-diablo
    008 240115s2019    sp            000 1 spa d
    010 ##$a2019000001
    020 ##$a9788400000004 (pbk.)
    035 ##$a(OCoLC)ocm00012345
    041 1#$aspa$hfre
    100 1#$aSand, George,$d1804-1876,$eauthor.
    240 13$aLa mare au diable.$lSpanish
    245 13$aLa charca del diablo /$cGeorge Sand.
    264 #1$aMadrid :$bEjemplo,$c2019.
    264 #4$c©2018
    338 ##$avolume$bnc$2rdacarrier
    541 0#$aA secret donor
    700 1#$aRoa, Inés,$cDoña,$d1950-$4brl
    700 1#$aVega, Luis,$ewitness of the reading.
    700 1#$iAdaptation of (work):$aPerrault, Charles.$tContes.$0http://titles.test/7
    776 08$iOnline version:$aSand, George.$tCharca del diablo$z9788400000011$w(OCoLC)99""",
    """LDR 00000nas#a2200000#i#4500
    001 online
    008 240115c20069999enkmr p o     0   a0eng d
    245 00$aHemp studies.
    780 00$aHemp Society.$tBulletin$x1234-5679
    785 00$aFlax League.$tFibres$w(DLC)sn 77""",
    """LDR 00000npcaa2200000#i#4500
    001 papers
    008 240115i18901960nyu                 eng d
    100 1#$6880-01$aBustani, Salma,$d1869-1937.
    245 10$aPapers.
    880 1#$6100-01/(3/r$aبستاني، سلمى،$d1869-1937.""",
]


def build(folder):
    (folder / "unimarc.xml").write_bytes(marcxml(RECORDS))
    (folder / "marc21.xml").write_bytes(marcxml(MARC21))
    inputs = [folder / "unimarc.xml", folder / "marc21.xml"]
    wemi.build(inputs, folder / "kb", base=BASE, validate=False, jobs=1)
    return folder / "kb"
