"""Writes xlsx workbooks: text, numbers and their layout, and no formulas.

A country's ledger has over a million cells, and must be written within a request. openpyxl and XlsxWriter
make objects for every cell, which takes several times too long. Here each distinct value of a column is
written out once. The format is SpreadsheetML, in ECMA-376 part 1, section 18.
"""
