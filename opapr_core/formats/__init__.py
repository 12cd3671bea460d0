"""Files in and out. Bytes become sheets of cells (`readers`). Those are split into parts, of which one is picked and
read (`layouts`), and that reading becomes a study (`building`). `files` joins the three, and `pasting` does the same
for pasted text."""
