"""Set up: a form that runs in the browser, and the parsing of what is typed into it."""
