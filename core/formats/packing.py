"""How far compressed data may swell before it is refused."""

_ALWAYS, _TIMES = 100_000_000, 400


def most_unpacked(packed: int) -> int:
    """Real sheets and datasets unpack to some tens of times their size, and a run of one byte to a thousand times."""
    return max(_ALWAYS, _TIMES * packed)
