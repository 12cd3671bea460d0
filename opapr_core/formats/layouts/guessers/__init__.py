"""The guessers, which only propose a mapping. None of them writes to a reading, or changes what it is given.

`columns` proposes the role of each column, and `orientation` which way round a matrix is. `told` follows the user
instead. `extras` and `matrix` propose what to leave out of rankings and of values. `rivals` lists what else would fit,
and `proposal` puts all of that together.
"""
