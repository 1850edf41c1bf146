"""What an analyser reads in the flue gas of natural gas, and whether that is within the limits."""

from dataclasses import dataclass
from typing import Annotated

from apps.engine.findings import Finding, Severity
from apps.engine.inputs import Record, described, refusal
from apps.engine.rules import GR_2003, Case, RuleSet
from apps.engine.rules.open_limits import open_limit
from apps.engine.text import Text

O2_OF_AIR, MAX_CO2, REFERENCE_O2 = 21.0, 11.8, 3.0
"""In % of the dry gas."""
LATENT_PERCENT = 11.0
"""What condensing can add to an efficiency on the net calorific value."""
O2_TOLERANCE, EFFICIENCY_TOLERANCE = 1.5, 3.0
"""Our own, in points of %: beyond them two readings contradict each other."""
DILUTED_ABOVE_O2 = 18.0
"""Our own: seven times the air that burns, which is more than a draught diverter lets in."""
CONDENSES_BELOW_C = 80.0
"""Our own, and generous: part of the gas can condense on a surface that is colder than its mean."""

NO_DILUTION = Text("Give the O₂ or the CO₂ of the flue gas.")
NOT_WARMER = Text("The flue gas must be warmer than the air. Are the two swapped?")
HIGH_LOSS = Text("The flue loss is {value:.3g} %; the limit is {limit} %.")
HIGH_CO = Text("CO is {value:.0f} ppm at 3 % O₂; the limit is {limit} ppm.")
HIGH_NOX = Text("NOx is {value:.0f} ppm at 3 % O₂, above the advised {limit} ppm.")
ADJUST = Text("Adjust or repair the burner, and measure again.")
OTHER_O2 = Text("“{reading}” implies {value:.1f} % O₂, but the result rests on {limit:.1f} %.")
OTHER_EFFICIENCY = Text("An efficiency of {value} % does not agree with the flue loss, which leaves {limit:.1f} %.")
MOSTLY_AIR = Text("With {value:.1f} % O₂ the sample is mostly air, so it says little about the burner.")
MEASURE_AGAIN = Text("Measure again in the core of the flue gas, with the burner at full load.")
COPY_AGAIN = Text("Check the readings against the analyser's slip.")

O2, CO2, EXCESS_AIR = Text.same("O₂"), Text.same("CO₂"), Text("Excess air")


class Readings(Record, frozen=True):
    flue_c: Annotated[float, described(Text("Flue temperature"), "°C", ge=0, le=1500)]
    air_c: Annotated[float, described(Text("Temperature of the combustion air"), "°C", ge=-30, le=80)]
    co_ppm: Annotated[float, described(Text("CO, as read"), "ppm", ge=0, le=1e6)]
    o2_percent: Annotated[float, described(O2, "%", ge=0, lt=O2_OF_AIR)] | None = None
    co2_percent: Annotated[float, described(CO2, "%", ge=0.01, le=MAX_CO2)] | None = None
    nox_ppm: Annotated[float, described(Text("NOx, as read"), "ppm", ge=0, le=1e6)] | None = None
    excess_air_percent: Annotated[float, described(EXCESS_AIR, "%", ge=0, le=1000)] | None = None
    efficiency_percent: Annotated[float, described(Text("Efficiency"), "%", gt=0, le=112)] | None = None


@dataclass(frozen=True, slots=True)
class Judgement:
    o2_percent: float
    loss_percent: float
    co_ppm_at_3_o2: float
    nox_ppm_at_3_o2: float | None
    findings: tuple[Finding, ...]

    @property
    def ok(self) -> bool:
        return all(finding.severity == "warning" for finding in self.findings)


def loss_percent(flue_c: float, air_c: float, *, o2_percent: float = 0, co2_percent: float | None = None) -> float:
    """Siegert's formula with the German constants for natural gas (borrowed), by CO₂ where that is given."""
    return (flue_c - air_c) * ((0.37 / co2_percent if co2_percent else 0.66 / (O2_OF_AIR - o2_percent)) + 0.009)


def o2_of_co2(co2_percent: float) -> float:
    return O2_OF_AIR * (1 - co2_percent / MAX_CO2)


def o2_of_excess_air(percent: float) -> float:
    """From λ = 21 / (21 − O₂), as analysers work it out."""
    return O2_OF_AIR * percent / (100 + percent)


def at_reference_o2(ppm: float, o2_percent: float) -> float:
    return ppm * (O2_OF_AIR - REFERENCE_O2) / (O2_OF_AIR - o2_percent)


def judge_readings(given: Readings, rules: RuleSet = GR_2003, case: Case | None = None) -> Judgement:
    """`case` may give the appliance's `kind`, `flue_type` and `power_kw`. Raises InputError."""
    if given.flue_c <= given.air_c:
        raise refusal("not-warmer", NOT_WARMER, "flue_c")
    implied = _implied_o2(given)
    # The more air, the greater the loss and the corrected CO, so of two measurements the higher O₂ is the safe one.
    # Excess air is worked out, not measured, so it counts only where it stands alone.
    measured = {label: o2 for label, o2 in implied.items() if label is not EXCESS_AIR} or implied
    source = max(measured, key=measured.__getitem__)
    o2 = measured[source]
    co2 = given.co2_percent if source is CO2 else None
    loss = loss_percent(given.flue_c, given.air_c, o2_percent=o2, co2_percent=co2)
    co = at_reference_o2(given.co_ppm, o2)
    nox = None if given.nox_ppm is None else at_reference_o2(given.nox_ppm, o2)
    limits: tuple[tuple[str, float | None, Severity, Text], ...] = (
        ("loss", loss, "error", HIGH_LOSS),
        ("co", co, "error", HIGH_CO),
        ("nox", nox, "warning", HIGH_NOX),
    )
    findings = []
    for name, value, severity, wording in limits:
        key, code = f"flue-gas.{name}", f"flue-gas-{name}"
        if value is None or (found := rules.limit(key, case or {})) is None:
            continue
        if found.value is None:
            findings.append(open_limit(code, key, found.lacks))
        elif round(value, 9) > found.value:
            findings.append(Finding(code, severity, wording, value=value, limit=found.value, remedy=ADJUST))
    findings += [
        Finding("flue-gas-contradiction", "warning", OTHER_O2, "", (), other, o2, COPY_AGAIN, {"reading": label})
        for label, other in implied.items()
        if abs(other - o2) > O2_TOLERANCE
    ]
    if o2 > DILUTED_ABOVE_O2:
        findings.append(Finding("flue-gas-diluted", "warning", MOSTLY_AIR, value=o2, remedy=MEASURE_AGAIN))
    if (typed := given.efficiency_percent) is not None:
        gain = LATENT_PERCENT if given.flue_c < CONDENSES_BELOW_C else 0
        if not -EFFICIENCY_TOLERANCE <= typed - (100 - loss) <= EFFICIENCY_TOLERANCE + gain:
            findings.append(
                Finding("flue-gas-contradiction", "warning", OTHER_EFFICIENCY, "", (), typed, 100 - loss, COPY_AGAIN)
            )
    return Judgement(o2, loss, co, nox, tuple(findings))


def _implied_o2(given: Readings) -> dict[Text, float]:
    implied = {}
    if given.o2_percent is not None:
        implied[O2] = given.o2_percent
    if given.co2_percent is not None:
        implied[CO2] = o2_of_co2(given.co2_percent)
    if given.excess_air_percent is not None:
        implied[EXCESS_AIR] = o2_of_excess_air(given.excess_air_percent)
    if not implied:
        raise refusal("missing", NO_DILUTION, "o2_percent")
    return implied
