"""Sentences and tables for the screen, the command and the files, and the PDF and the workbook themselves.

The same answers are read in two ways, and each has a folder: `weights` and `recommendation`. Only `other_reading`
speaks of both.
"""
