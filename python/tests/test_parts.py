import os
import pickle
import runpy
import signal
import subprocess
import sys
import zlib
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from operator import attrgetter
from pathlib import Path

import pytest

import gapcount
from gapcount import count, merge, shards, table

ACUTE = attrgetter("acute")


def test_parts_merge_to_what_the_call_would_have_given(n_g):
    parts = [pickle.loads(pickle.dumps(count(genus=40, shard=shard))) for shard in shards(5)]
    assert merge(parts[::-1] + parts[:1]) == n_g[40]
    question = {"genus": 14, "by": ["e - t", "m"], "mean": "weight", "keep": 3}
    merged, whole = merge(table(**question, shard=(i, 3)) for i in range(3)), table(**question)
    assert (merged, merged.means, merged.matches) == (whole, whole.means, whole.matches)
    assert merge([table(**question, shard="0/1")], by="m") == table(genus=14, by="m")


def test_parts_pass_between_python_and_the_command(semigroup, tmp_path):
    ours, theirs = tmp_path / "0.json", tmp_path / "1.json"
    ours.write_text(f"{table(genus=20, by='m', shard='0/2')}\n")
    theirs.write_text(semigroup("count --genus 20 --by m --shard 1/2"), encoding="utf-16")
    assert semigroup(f"merge {ours} {theirs}") == semigroup("count --genus 20 --by m")
    assert merge(tmp_path.glob("*.json")) == table(genus=20, by="m")
    assert merge([ours.read_text(), str(theirs)]) == table(genus=20, by="m")
    finds = merge(semigroup("count --genus 51 --search eliahou --shard 0/1"))
    assert finds == gapcount.eliahou(genus=51)


def test_a_part_names_the_extension_as_its_build_and_not_python():
    checksum = zlib.crc32(Path(gapcount._native.__file__).read_bytes())
    assert f'"{gapcount.__version__}+{checksum:08x}"' in str(count(genus=5, shard="0/1"))


@pytest.mark.parametrize("where", ["acute", ACUTE])
def test_a_wrong_set_of_parts_is_refused(where):
    first, second, third = (count(genus=15, where=where, shard=shard) for shard in shards(3))
    assert merge([first, second, third, second]) == count(genus=15, where="acute")
    with pytest.raises(ValueError, match="missing 1 of 3 parts: 1;"):
        merge([first, third])
    for stranger in [
        count(genus=16, where=where, shard="2/3"),
        count(genus=15, where=where, shard="2/4"),
        count(genus=15, where=[where, "e > 2"], shard="2/3"),
        count(genus=15, where=lambda s: s.arf, shard="2/3"),
        count(genus=15, shard="2/3"),
    ]:
        with pytest.raises(ValueError, match="from `--genus 1"):
            merge([first, second, stranger])


def test_functions_of_one_name_are_told_apart():
    def at_most(most):
        return lambda s: s.m <= most

    def through(helper):
        return lambda s: s.m > 2 and helper(s)

    def merged(*tests):
        return merge(count(9, where=test, shard=shard) for test, shard in zip(tests, shards(2)))

    for tests in [
        (lambda s: s.arf, lambda s: s.acute),
        (lambda s: s.m < 4, lambda s: s.m > 4),
        (lambda s: any(x == 4 for x in s.gaps), lambda s: any(x == 5 for x in s.gaps)),
        (lambda s, m=2: s.m == m, lambda s, m=3: s.m == m),
        (at_most(4), at_most(5)),
        (through(at_most(4)), through(at_most(5))),
        (partial(lambda m, s: s.m == m, 2), partial(lambda m, s: s.m == m, 3)),
    ]:
        with pytest.raises(ValueError, match="by one function"):
            merged(*tests)
    assert merged(at_most(4), at_most(4)) == count(9, where="m <= 4")

    calls = 0

    def counting(s):
        nonlocal calls
        calls += 1
        return s.arf

    assert merged(counting, counting) == count(9, where="arf")


def test_parts_of_a_function_must_agree_and_be_of_one_build(monkeypatch):
    parts = [count(genus=9, where=lambda s, m=m: s.m in m, shard="0/1") for m in ([2], [3])]
    with pytest.raises(ValueError, match="twice with different counts"):
        merge(parts)
    first = count(genus=9, where=ACUTE, shard="0/2")
    monkeypatch.setattr(gapcount._native, "build", lambda: "0.1.0+00000000")
    with pytest.raises(ValueError, match="count them all with one"):
        merge([first, count(genus=9, where=ACUTE, shard="1/2")])


def test_a_pool_of_processes_is_an_executor():
    call = partial(count, genus=20, where=ACUTE, threads=1)
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        futures = [pool.submit(call, shard=shard) for shard in shards(7)]
    assert merge(future.result() for future in futures) == count(genus=20, where="acute")


def test_the_dask_example_runs(top):
    example = [sys.executable, top / "python/examples/dask_count.py", "14"]
    primes = "all(all(x % d != 0 for d in range(2, x)) for x in generators)"
    assert subprocess.check_output(example, text=True) == f"14 {count(14, where=primes)}\n"


def test_dask_outlives_a_worker_that_is_killed_within_a_shard(top, tmp_path):
    from dask.distributed import Client, LocalCluster

    count_on = runpy.run_path(str(top / "python/examples/dask_count.py"))["count_on"]
    matches = list(gapcount.semigroups(genus=20, where="acute"))
    fatal, grave = matches[len(matches) // 2], tmp_path / "killed"

    def test(s):
        if s == fatal and not grave.exists():
            grave.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return s.acute

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
    ):
        workers = client.run(os.getpid).values()
        assert count_on(client, 20, test, shards=24) == len(matches)
        assert int(grave.read_text()) in workers
