"""Reading each form of a report back, as rows of cells or as text."""

import csv
import io
import zipfile

import docx
import openpyxl


def word(data):
    return docx.Document(io.BytesIO(data))


def word_tables(data):
    return [[[cell.text for cell in row.cells] for row in table.rows] for table in word(data).tables]


def word_text(data):
    lines = [paragraph.text for paragraph in word(data).paragraphs]
    return "\n".join(lines + [" ".join(row) for table in word_tables(data) for row in table])


def sheets(data):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}


def members(data):
    """The files in a .zip, .docx or .xlsx, by name."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def csv_rows(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def latex_rows(data):
    return [line.removesuffix(" \\\\").split(" & ") for line in data.decode().splitlines() if line.endswith(" \\\\")]
