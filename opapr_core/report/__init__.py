"""The report, described once as sections, and its forms: the pages' blocks, text, PDF, Word, workbook and .zip.

The same answers are read in two ways, and each has a folder with an `outline`: `weights` and `recommendation`.
`section` and `charts` say what a section can hold, `assembly` puts a report together, and `renderers` draws it.
"""
