"""Tables, the PDF and the results workbook."""
