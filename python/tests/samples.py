"""Inputs with known answers."""

# The paper's Example 1: cospectral over Q(sqrt2), and not over Q.
EXAMPLE_1 = [[0, 0, 0, 0], [0, 0, 1, 1], [0, 1, 1, 0], [0, 1, 0, 1]]
EXAMPLE_1_MATE = [[1, 0, 0, 0], [0, 1, 1, 1], [0, 1, 0, 0], [0, 1, 0, 0]]

# The paper's Example 2: one mate over Q, of level 31.
EXAMPLE_2 = [
    [57, 21, 80, 57, 19],
    [21, 56, 14, 5, 78],
    [80, 14, 82, 71, 43],
    [57, 5, 71, 17, 46],
    [19, 78, 43, 46, 14],
]

EDGE = [[0, 1], [1, 0]]

# Its search takes far longer than any test waits.
HARD_SPECTRUM = "srg(65,32,15,16)"
