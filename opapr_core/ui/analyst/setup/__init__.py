"""Set up: a form that lives in the browser, and the reading of what is typed into it."""
