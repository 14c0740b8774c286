"""The workbook of a comparison, laid out to be pasted into the annex of a funding request."""
