"""Prose from a study's facts. A sentence is written only where its rule is met, and names the networks if not all."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from apps.engine import Result
from apps.engine.installation import Rule
from apps.engine.results import NetworkResult
from apps.engine.text import Text

from .blocks import Block, Note, Paragraph, joined
from .naming import STATES, TONES, by_network, tags

Sentences = Callable[[NetworkResult], Iterable[Text]]

IN_NETWORK = Text("{sentence} (network {tags}).")
IN_NETWORKS = Text("{sentence} (networks {tags}).")
NOT_GIVEN = Text("Some facts of this part were not given; the checks of each network list them.")


class Narrator:
    def __init__(self, result: Result) -> None:
        self.result = result
        self.told: set[tuple[int, str]] = set()
        """Each rule that was said to be met, by the network's position and the rule's code."""

    def paragraph(self, *parts: Text | Sentences) -> Iterator[Block]:
        sentences = [each for part in parts for each in ([part] if isinstance(part, Text) else self.tell(part))]
        if sentences:
            yield Paragraph(Text.join(sentences, " "))

    def tell(self, sentences: Sentences) -> list[Text]:
        found = by_network(self.result, sentences)
        if isinstance(sentences, Met):
            self.told |= {(at, rule.code) for where in found.values() for at in where for rule in sentences.rules}
        return [self._placed(sentence, where) for sentence, where in found.items()]

    def caveats(self, *subjects: str) -> Iterator[Block]:
        """What is broken or open in these subjects, so that the prose above is never read as the whole truth."""

        def worded(state: str) -> Sentences:
            return lambda network: (
                check.demand if state == "error" or check.is_unchecked else NOT_GIVEN
                for check in network.inspection.checks
                if check.state == state and check.rule.subject in subjects
            )

        for state in ("error", "open"):
            if sentences := self.tell(worded(state)):
                yield Note(TONES[state], Text.join(sentences, " "), STATES[state])

    def _placed(self, sentence: Text, positions: list[int]) -> Text:
        if len(positions) == len(self.result.networks):
            return sentence
        bare = Text(sentence.en.removesuffix("."), sentence.el.removesuffix("."))
        return (IN_NETWORK if len(positions) == 1 else IN_NETWORKS).format(sentence=bare, tags=tags(positions))


@dataclass(frozen=True)
class Met:
    """A sentence that says that its rules are met."""

    sentence: Text
    rules: tuple[Rule, ...]
    only: Callable[[NetworkResult], object] | None = None

    def __call__(self, network: NetworkResult) -> Iterator[Text]:
        if self.only and not self.only(network):
            return
        checks = [check for rule in self.rules for check in network.inspection.checks if check.rule is rule]
        if {check.rule for check in checks} == set(self.rules) and all(check.state == "pass" for check in checks):
            details = joined(list({each.detail: None for each in checks if isinstance(each.detail, Text)}))
            yield self.sentence.format(value=checks[-1].value, details=details)


def when_met(sentence: Text, *rules: Rule, only: Callable[[NetworkResult], object] | None = None) -> Sentences:
    """The sentence may use {value}: that of its last rule's check, and {details}: what its checks are about."""
    return Met(sentence, rules, only)


def when(sentence: Text, holds: Callable[[NetworkResult], object]) -> Sentences:
    return lambda network: [sentence] if holds(network) else []
