"""Helpers for the tests of tables."""

import io
import warnings
from contextlib import contextmanager

import openpyxl

from bergm_en.errors import InputWarning


def ties(network):
    return {(network.ids[i], network.ids[j]) for i, j in network.edges.tolist()}


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


@contextmanager
def heard():
    """The texts of the warnings raised inside the block, once it has ended."""
    texts = []
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        yield texts
    texts += [str(warning.message) for warning in caught]
