"""The tee formulas as fittings, under the ids that the tables use."""

from collections.abc import Callable
from typing import NamedTuple

from refdata.errors import InputError
from refdata.formulas import tees
from refdata.units.quantity import read_plain

TEE_VELOCITY_IN = "the leg with the smaller flow"

_OUR_READING = "This formula is our reading of a garbled text"


class Tee(NamedTuple):
    name: str
    name_ru: str
    formula: Callable[..., float]
    takes_bore_ratio: bool = False
    caution: str = ""

    def zeta(self, flow_ratio: object, bore_ratio: object) -> tuple[float, list[str]]:
        """ζ, and the warnings that go with it."""
        if flow_ratio is None:
            raise InputError("Give the flow ratio too: flow in the leg ÷ flow in the trunk.")
        ratios = [read_plain(flow_ratio, "flow ratio")]
        warnings = [self.caution] if self.caution else []
        if self.takes_bore_ratio:
            if bore_ratio is None:
                raise InputError("Give the bore ratio too: the branch's bore ÷ the trunk's.")
            ratios.append(read_plain(bore_ratio, "bore ratio"))
        elif bore_ratio is not None:
            warnings.append("The formula for this tee does not depend on the bore ratio.")
        return self.formula(*ratios), warnings


TEES = {
    "tee-run": Tee("Tee, on the run", "Тройник на проходе", tees.on_the_run),
    "tee-counterflow": Tee("Tee, counterflow", "Тройник на противотоке", tees.counterflow),
    "tee-spreading": Tee("Tee, spreading", "Тройник на растекании", tees.spreading),
    "tee-branch-dividing": Tee(
        "Tee, branch, dividing flow",
        "Тройник на ответвлении при делении потока",
        tees.branch_dividing,
        takes_bore_ratio=True,
        caution=f"{_OUR_READING}.",
    ),
    "tee-branch-merging": Tee(
        "Tee, branch, merging flow",
        "Тройник на ответвлении при слиянии потоков",
        tees.branch_merging,
        takes_bore_ratio=True,
        caution=f"{_OUR_READING}, and misses two worked examples by 0.7 each.",
    ),
}
