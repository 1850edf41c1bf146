"""The questions that a rule set adds of its own."""

from apps.engine.rules.additions import Question
from apps.engine.study.facts import Installation
from apps.engine.text import Text

from .rulebook import Rule
from .survey import Survey

DEMANDS = {
    "yes": Text("{question}: the answer must be yes."),
    "no": Text("{question}: the answer must be no."),
    "at_least": Text("{question}: at least {{limit}}{unit}."),
    "up_to": Text("{question}: at most {{limit}}{unit}."),
}
MEET_IT = Text("Change the installation so that it meets this.")


def fact_of(code: str, question: Question) -> str:
    return f"{'amounts' if question.answer == 'number' else 'answers'}.{code}"


def check_questions(survey: Survey, facts: Installation) -> None:
    for code, question in survey.rules.questions.items():
        lacks = question.when.lacking(survey.case)
        if lacks is None:
            continue
        fact = fact_of(code, question)
        survey.asked.append(fact)
        for demand, holds, value, limit in _outcomes(code, question, facts):
            rule = _rule(code, question, demand)
            if lacks and not holds:
                # It is not known whether the question applies.
                survey.record(rule, None, "building_use", limit=limit)
            else:
                survey.record(rule, holds, fact, value, limit=limit)


def _outcomes(
    code: str, question: Question, facts: Installation
) -> list[tuple[str, bool | None, float | None, float | None]]:
    if question.answer != "number":
        given = (facts.answers or {}).get(code)
        return [(question.answer, None if given is None else given == (question.answer == "yes"), None, None)]
    value = (facts.amounts or {}).get(code)
    outcomes: list[tuple[str, bool | None, float | None, float | None]] = []
    if question.at_least is not None:
        outcomes.append(("at_least", None if value is None else value >= question.at_least, value, question.at_least))
    if question.up_to is not None:
        outcomes.append(("up_to", None if value is None else value <= question.up_to, value, question.up_to))
    return outcomes


def _rule(code: str, question: Question, demand: str) -> Rule:
    # The demand is formatted again with its limit, so the utility's words must not read as placeholders.
    words = DEMANDS[demand].format(
        question=question.label.escaped(), unit=Text.same(f" {question.unit}".rstrip()).escaped()
    )
    return Rule(f"question-{code}", words, MEET_IT, unit=question.unit, standing=question.standing)
