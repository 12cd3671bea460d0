"""Stage one: the utility set, statements, questions and conflicts."""
