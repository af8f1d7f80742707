"""Counts the semigroups that pass a Python function, in shards, on a Dask cluster.

    python dask_count.py GENUS [SCHEDULER]

With no scheduler's address, it starts a worker for each core of this machine.
"""

import sys
from collections.abc import Callable

from dask.distributed import Client, LocalCluster

import gapcount


def has_prime_generators(semigroup: gapcount.NumericalSemigroup) -> bool:
    """Any function will do: it may call SymPy, Sage or your own code."""
    return all(all(x % d for d in range(2, x)) for x in semigroup.generators)


def count_on(
    client: Client,
    genus: int,
    test: Callable[[gapcount.NumericalSemigroup], bool],
    shards: int = 256,
) -> int:
    """Dask runs a shard again if its worker dies, and `merge` refuses a sum that lacks one."""
    futures = [
        client.submit(gapcount.count, genus=genus, where=test, shard=shard, threads=1)
        for shard in gapcount.shards(shards)
    ]
    parts: list[gapcount.Part[int]] = client.gather(futures)
    return gapcount.merge(parts)


def main(genus: str, scheduler: str = "") -> None:
    """A function holds the GIL, so each worker is a process with one thread."""
    cluster = scheduler or LocalCluster(threads_per_worker=1, dashboard_address="127.0.0.1:0")
    with Client(cluster) as client:
        print(genus, count_on(client, int(genus), has_prime_generators))


if __name__ == "__main__":
    main(*sys.argv[1:])
