"""Words for people: lists, plurals, numbers, and the catalogues of other languages."""
