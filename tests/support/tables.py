"""The BNRM's tables with one manuscript, every cell different; ways to save and migrate them."""

import csv
from datetime import date

import openpyxl

from wemi.formats.tables import mapping, migration


def bnrm_tables():
    """By table: a list of rows, each a dict."""
    return {
        "Auteurs": [
            {
                "CodeAuteur": "7",
                "Pseudonyme": "اليوسي",
                "Auteur": "الحسن بن مسعود",
                "Dates de décès": "1102 هـ",
            }
        ],
        "Manuscrits": [
            {
                "ManuscritId": "7",
                "CodeAuteur": "7",
                "Titre": "المحاضرات",
                "Autre titre": "محاضرات في الأدب",
                "Numéro de volume": "الجزء 2",
                "Edition": "نسخة ثانية",
                "Nombre de volume": "3",
                "Pagination": "120 ورقة",
                "Supports": "ورق",
                "Dimensions": "22 × 17 سم",
                "Début": "الحمد لله",
                "Fin": "تم الكتاب",
                "Calligraphie": "خط مغربي",
                "Nombre de lignes": "23",
                "Discipline": "أدب",
                "Cote": "32 ج",
                "N° Inventaire": "0045",
            }
        ],
        "ComplementManuscrits": [
            {
                "ManuscritId": "7",
                "Lieu de publication": "فاس",
                "Date de publication": "1899",
                "Lieu de transcription": "سلا",
                "Copiste": "علي بن أحمد",
                "Date de transcription": "1150 هـ",
                "Les enlumineurs": "زخرفة",
                "Tableaux": "جدول",
                "Etat": 'Bon; "piqué", sans plus',
                "Audition": "سماع",
                "Licence de transcription": "إجازة",
                "La reliure": "جلد",
                "Appropriation": "تملك",
            }
        ],
        "Sources": [
            {
                "ManuscritId": "7",
                "CodeAuteur": "7",
                "Sources de l'Auteur": "نشر المثاني",
                "Observations": "به طرر",
            }
        ],
        "microfilm": [{"ManuscritId": "7", "Numéro du Microfilm": "981"}],
    }


def _grid(rows):
    return [list(rows[0]), *([row.get(name, "") for name in rows[0]] for row in rows)]


def save_csv(tables, folder, encoding="utf-8", **dialect):
    folder.mkdir(exist_ok=True)
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", encoding=encoding, newline="") as file:
            csv.writer(file, **dialect).writerows(_grid(rows))
    return folder


def workbook(tables):
    """As a person would type it: what looks like a number is one."""
    book = openpyxl.Workbook()
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row, cells in enumerate(_grid(rows), 1):
            for column, text in enumerate(cells, 1):
                cell = sheet.cell(row, column, float(text) if text.isdigit() else text or None)
                if text.startswith("0"):
                    cell.number_format = "0" * len(text)
    return book


def migrate(path, choice="bnrm-manuscripts", encoding=None):
    return migration.migrate(path, mapping.load(str(choice)), date(2010, 3, 4), encoding)


def printed(record, tag):
    """A record's fields with this tag, as `1#$aTitle`."""
    return [
        indicators.replace(" ", "#") + "".join(f"{c and '$'}{c}{v}" for c, v in subfields)
        for found, indicators, subfields in record.fields
        if found == tag
    ]
