"""Reading and writing files: the study file, the rank table and the three-sheet workbook."""
