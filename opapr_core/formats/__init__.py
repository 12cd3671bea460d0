"""Files in and out. Bytes become a book of sheets (`book`), a layout makes a reading of it (`layouts`), and the
reading becomes a study (`building`). `files` joins the three."""
