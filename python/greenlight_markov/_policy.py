"""The cheapest block schedule of a block model, and its policy."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._command import GreenlightError, Report, file_argument, flags, run, scratch_folder
from ._types import FilePath, FlagValue


class PolicyTable(NamedTuple):
    """action and value have a row for each z1 and a column for each z2, as pcolormesh(z2, z1, action) takes them."""

    z1: NDArray[np.float64]
    z2: NDArray[np.float64]
    action: NDArray[np.uint8]
    value: NDArray[np.float32]


class Solution(Report):
    """The fields of solve --json, such as cost and schedule, and notes. Blocks count from 1."""

    def __init__(self, report: Report, policy: bytes) -> None:
        super().__init__(report)
        self._policy = policy

    def save(self, path: FilePath) -> None:
        """Store the policy as Parquet, for the command's replay, export and compare."""
        target = Path(path).resolve()
        with scratch_folder(beside=target) as folder:
            whole = folder / target.name
            whole.write_bytes(self._policy)
            whole.replace(target)

    def plot(self, path: FilePath, **options: FlagValue) -> None:
        """Draw the policy as .png, .svg, .pdf or .html. The options are those of export, such as figure="map"."""
        with self._stored() as policy:
            _export(policy, path, options)

    def table(self, **options: FlagValue) -> PolicyTable:
        """Return the policy table of three blocks, with the options of policy_table."""
        with self._stored() as policy:
            return policy_table(policy, **options)

    @contextmanager
    def _stored(self) -> Iterator[Path]:
        with scratch_folder() as folder:
            path = folder / "policy.parquet"
            path.write_bytes(self._policy)
            yield path


def solve(
    sizes: Iterable[int] | None = None, p: float | None = None, q: float | None = None, eps: float | None = None,
    *, out: FilePath | None = None, plot: FilePath | None = None, **options: FlagValue,
) -> Solution:
    """Find the cheapest block schedule that leaves at most eps of cash. The defaults are the paper's model.

    Two nodes are linked with probability p within a block, and q between blocks.
    out stores the policy and plot draws it, as the result's save and plot do later.
    """
    with scratch_folder() as folder:
        policy = folder / "policy.parquet" if out is None else Path(out)
        options.update(sizes=sizes, p=p, q=q, eps=eps, out=policy, plot=plot, json=True)
        report, notes = run(["solve", *flags(options)])
        return Solution(Report(report, notes=notes), policy.read_bytes())


def policy_table(path: FilePath, **options: FlagValue) -> PolicyTable:
    """Read a stored policy's table. As in export, z1="2:6" picks a window and stride=(20, 1) thins it."""
    with scratch_folder() as folder:
        _export(path, folder / "table.npz", options)
        with np.load(folder / "table.npz") as arrays:
            if "z1" not in arrays:
                raise GreenlightError("no map over z1 and z2: the map is a slice, which export writes as .csv or .npz")
            return PolicyTable(*(arrays[name] for name in PolicyTable._fields))


def _export(policy: FilePath, out: FilePath, options: dict[str, FlagValue]) -> None:
    run(["export", *flags({**options, "out": file_argument(out)}), file_argument(policy)])
