"""Counts, lists and examines numerical semigroups, exactly.

>>> import gapcount
>>> gapcount.count(genus=30)
5646773
>>> dict(gapcount.table(genus=4, by="multiplicity"))
{2: 1, 3: 2, 4: 3, 5: 1}
>>> next(gapcount.semigroups(genus=10, where="symmetric and m == 3"))
NumericalSemigroup([3, 11])

Keywords are the options of the `semigroup` command, and bad input raises ValueError with its
message. Calls use every core and release the GIL. Ctrl-C stops them.
"""

from ._counts import Estimate, count, estimate, explain, mean, table
from ._eliahou import Finds, eliahou
from ._figures import Extreme, Interval
from ._generalized import GeneralizedSemigroup
from ._lists import sample, semigroups
from ._native import VERSION, NumericalSemigroup, RelativeIdeal
from ._parts import Part, Shard, merge, shards
from ._polynomial import Polynomial, polynomial
from ._table import Table
from ._tree import Tree, tree

__version__ = VERSION

__all__ = [
    "Estimate",
    "Extreme",
    "Finds",
    "GeneralizedSemigroup",
    "Interval",
    "NumericalSemigroup",
    "Part",
    "Polynomial",
    "RelativeIdeal",
    "Shard",
    "Table",
    "Tree",
    "count",
    "eliahou",
    "estimate",
    "explain",
    "mean",
    "merge",
    "polynomial",
    "sample",
    "semigroups",
    "shards",
    "table",
    "tree",
]

# Pickles and help() then name the public module, and outlive any change to the private ones.
for _name in __all__:
    globals()[_name].__module__ = __name__
