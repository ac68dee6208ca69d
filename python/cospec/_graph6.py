"""Reads the graph6 that the program writes."""


def adjacency(graph6: str) -> list[list[int]]:
    """Return the adjacency matrix of a graph on at most 258047 vertices."""
    bits = "".join(f"{ord(letter) - 63:06b}" for letter in graph6)
    start, end = (6, 24) if graph6[0] == "~" else (0, 6)
    size, joined = int(bits[start:end], 2), iter(bits[end:])
    rows = [[0] * size for _ in range(size)]
    for j in range(size):
        for i in range(j):
            rows[i][j] = rows[j][i] = int(next(joined))
    return rows
