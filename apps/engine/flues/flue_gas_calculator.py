from apps.engine.calculators import Calculator, Example, Outcome, Verdict, Worksheet
from apps.engine.findings import Finding
from apps.engine.rules import GR_2003
from apps.engine.text import Text

from .readings import O2, Readings, judge_readings, o2_of_co2

LOSS, CO, NOX = Text("Flue loss"), Text("CO at 3 % O₂"), Text("NOx at 3 % O₂")
METHOD = Text("Siegert's formula, and emissions referred to 3 % O₂")
REASON = Text("The constants are the German ones for natural gas: they are borrowed, and not Greek law.")
LIMITS = Text("The limits are those of ΥΑ 189533/2011, second hand. That of NOx is only in its draft.")
WITHIN = Text("The flue loss and the CO are within their limits.")


def rate_readings(given: Readings) -> Outcome:
    judged, sheet = judge_readings(given), Worksheet()
    sheet.let({"t_f": given.flue_c, "t_a": given.air_c, "CO": given.co_ppm, "NOx": given.nox_ppm or 0})
    if given.co2_percent is not None and o2_of_co2(given.co2_percent) == judged.o2_percent:
        sheet.let({"CO₂": given.co2_percent})
        sheet.step(O2, "O₂ = 21 · (1 − CO₂ / 11.8)", judged.o2_percent, "%")
        sheet.step(LOSS, "q = (t_f − t_a) · (0.37 / CO₂ + 0.009)", judged.loss_percent, "%")
    else:
        sheet.step(O2, "O₂", judged.o2_percent, "%")
        sheet.step(LOSS, "q = (t_f − t_a) · (0.66 / (21 − O₂) + 0.009)", judged.loss_percent, "%")
    sheet.step(CO, "CO₃ = CO · 18 / (21 − O₂)", judged.co_ppm_at_3_o2, "ppm")
    if judged.nox_ppm_at_3_o2 is not None:
        sheet.step(NOX, "NOx₃ = NOx · 18 / (21 − O₂)", judged.nox_ppm_at_3_o2, "ppm")
    sheet.figure("loss_percent", LOSS, judged.loss_percent, "%", main=True)
    sheet.figure("co_ppm_at_3_o2", CO, judged.co_ppm_at_3_o2, "ppm", main=True)
    sheet.figure("nox_ppm_at_3_o2", NOX, judged.nox_ppm_at_3_o2, "ppm")
    sheet.figure("o2_percent", O2, judged.o2_percent, "%")
    sheet.figure("loss_limit_percent", Text("Greatest flue loss"), GR_2003["flue-gas.loss"], "%")
    sheet.figure("co_limit_ppm", Text("Greatest CO, at 3 % O₂"), GR_2003["flue-gas.co"], "ppm")
    for finding in judged.findings:
        if finding.severity == "warning":
            sheet.remark("warning", finding.rule, _worded(finding))
    sheet.remark("note", "second-hand", LIMITS)
    broken = [_worded(finding) for finding in judged.findings if finding.severity != "warning"]
    return sheet.outcome(METHOD, REASON, Verdict(judged.ok, Text.join(broken or [WITHIN], " ")))


def _worded(finding: Finding) -> Text:
    return Text(finding.message("en"), finding.message("el"))


CALCULATOR = Calculator(
    name="flue-gas",
    title=Text("Flue gas readings"),
    summary=Text("The flue loss and the CO of a burner, from an analyser's readings, against their limits."),
    subject=Text("Gas"),
    order=7,
    inputs=Readings,
    solve=rate_readings,
    examples=(
        Example(
            Text("A boiler with a forced-draught burner"),
            {"flue_c": 195, "air_c": 22, "co_ppm": 35, "co2_percent": 10.8},
        ),
        Example(
            Text("A condensing boiler"),
            {"flue_c": 62, "air_c": 20, "co_ppm": 48, "o2_percent": 4.8, "nox_ppm": 22, "efficiency_percent": 98},
        ),
    ),
    sources=(Text.same("ΥΑ 189533/2011"),),
)
