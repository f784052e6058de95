"""The monthly report: one document, written as HTML, a workbook and PDF."""
