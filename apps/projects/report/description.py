"""The technical description, written from the study's own facts."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from apps.drawing.facade import facade_svg
from apps.engine import Result
from apps.engine.installation import rulebook
from apps.engine.installation.flues import has_wall_terminal
from apps.engine.installation.pipework import stated_spacing_m
from apps.engine.installation.room_rulebook import LARGE_IN_WALL, WALL_WITHOUT_FAN
from apps.engine.results import NetworkResult
from apps.engine.rules import regulation_of
from apps.engine.rules.installation_figures import CLEARANCES
from apps.engine.study.own_text import SECTIONS
from apps.engine.text import Language, Text

from . import phrases
from . import statements as how
from .blocks import Block, Column, Figure, Heading, OwnWords, Paragraph, Row, Section, Table, joined, number
from .chimneys import chimney_blocks
from .equipment import device_sentences, zone_sentences
from .live_figures import filled, values_of
from .naming import appliance_name
from .narration import Narrator, when, when_met
from .pipe_sentences import burial_sentences, joint_sentences, stays_underground
from .procedures import missing_procedures as missing_procedures
from .procedures import procedure_sentences, procedure_table
from .rooms import air_sentences, flue_tables, flueless_sentences, room_table, statements

APPLIANCE_COLUMNS = (
    Column(Text("Appliance"), 44),
    Column(Text("Type"), 12),
    Column(Text("Power"), 12, "num", "kW"),
    Column(Text("Connection value"), 18, "num", "m³/h"),
    Column(Text("Count"), 12, "num"),
)


def description(result: Result, address: str, language: Language) -> Section:
    return description_and_rules(result, address, language)[0]


def description_and_rules(result: Result, address: str, language: Language) -> tuple[Section, set[str]]:
    """Also the codes of the rules that it says are met wherever they are. A rewritten section vouches for none."""
    narrators = {name: Narrator(result) for name in SECTIONS}
    sections = _sections(narrators, address, language)
    values = figures_of(result, address) if result.study.own_text else {}
    for own in result.study.own_text:
        body = sections[own.section]
        words = OwnWords(phrases.OWN_TEXT[own.mode], filled(own.text, values))
        # Only prose can be rewritten: tables, drawings and what is broken or open always stay.
        kept = [each for each in body if not isinstance(each, Paragraph) or each.small]
        sections[own.section] = [words, *kept] if own.mode == "replace" else [*body, words]
    blocks = [block for name, body in sections.items() if body for block in (Heading(SECTIONS[name]), *body)]
    rewritten = {own.section for own in result.study.own_text if own.mode == "replace"}
    told = {each for name, narrator in narrators.items() if name not in rewritten for each in narrator.told}
    checks = ((at, check) for at, each in enumerate(result.networks) for check in each.inspection.checks)
    untold = {(at, check.rule.code) for at, check in checks if check.state == "pass"} - told
    stated = {code for _, code in told} - {code for _, code in untold}
    return Section(Text("Technical description"), blocks, headings_in_contents=True), stated


def standard_sections(result: Result, address: str, language: Language) -> dict[str, list[Block]]:
    return _sections(dict.fromkeys(SECTIONS, Narrator(result)), address, language)


def _sections(narrators: dict[str, Narrator], address: str, language: Language) -> dict[str, list[Block]]:
    parts = {
        "scope": _scope(narrators["scope"], address),
        "supply": _supply(narrators["supply"]),
        "meters": _meters(narrators["meters"]),
        "pipes": _pipes(narrators["pipes"]),
        "routing": _routing(narrators["routing"]),
        "appliances": _appliances(narrators["appliances"]),
        "air": _air(narrators["air"]),
        "flues": _flues(narrators["flues"], language),
        "tests": _tests(narrators["tests"]),
        "fire": _fire(narrators["fire"]),
        "upkeep": _maintenance(narrators["upkeep"]),
        "works": narrators["works"].paragraph(
            how.CREW, when(how.CERTIFIED, lambda each: each.inspection.facts.ce_marked is not False)
        ),
    }
    return {name: list(blocks) for name, blocks in parts.items()}


def figures_of(result: Result, address: str) -> dict[str, Text]:
    return values_of(result, address, Narrator(result).tell(lambda each: procedure_sentences(result.study, each)))


def _scope(narrator: Narrator, address: str) -> Iterator[Block]:
    study = narrator.result.study
    properties, networks = sum(network.copies for network in study.networks), len(study.networks)
    scope = (phrases.SCOPE if properties > 1 else phrases.SCOPE_OF_ONE).format(
        at=phrases.AT_ADDRESS.format(address=address) if address else "",
        properties=phrases.PROPERTIES[properties > 1].format(count=properties),
        networks=phrases.NETWORKS[networks > 1].format(count=networks),
        alike=phrases.ALIKE if properties > networks else "",
        regulation=regulation_of(study.rules_in_force),
    )
    return narrator.paragraph(scope)


def _supply(narrator: Narrator) -> Iterator[Block]:
    def pressures(each: NetworkResult) -> Iterable[Text]:
        if each.regulators or each.known_limit_mbar is None:
            return zone_sentences(each)
        return [phrases.SUPPLY.format(supply=each.network.supply_mbar, limit=each.limit_mbar)]

    load = sum(each.network.copies * sum(each.hydraulics.flows.connection_m3h) for each in narrator.result.networks)
    return narrator.paragraph(
        how.SERVICE_LINE,
        *([phrases.OWN_METER] if sum(each.copies for each in narrator.result.study.networks) > 1 else []),
        pressures,
        phrases.LOAD.format(flow=load),
    )


def _meters(narrator: Narrator) -> Iterator[Block]:
    def size(network: NetworkResult) -> Iterator[Text]:
        named = phrases.METER_NAMED if network.inspection.facts.meter_size else phrases.METER_PROPOSED
        wording = named if network.meter_size else phrases.METER_UNLISTED
        checks = network.inspection.of_network.checks
        if capacities := [check.limit or 0 for check in checks if check.rule is rulebook.METER_SIZE]:
            yield wording.format(size=network.meter_size, capacity=min(capacities))

    def place(network: NetworkResult) -> list[Text]:
        stated = network.inspection.facts.meter_place
        return [phrases.METER_PLACE.format(place=stated.rstrip("."))] if stated else []

    def outdoors(network: NetworkResult) -> bool:
        return bool(network.inspection.facts.meter_outdoors)

    anywhere = (rulebook.METER_ACCESSIBLE, rulebook.METER_COOL)
    of_room = (rulebook.METER_DRY, rulebook.METER_VENTILATED, *anywhere)
    yield from narrator.paragraph(size)
    yield from narrator.paragraph(
        place,
        when_met(phrases.METER_OUTDOORS, *anywhere, only=outdoors),
        when_met(phrases.METER_ROOM, *of_room, only=lambda each: not outdoors(each)),
        when_met(phrases.METER_CLEAR, rulebook.METER_ESCAPE, rulebook.METER_FLAMMABLES),
        when_met(phrases.METER_NO_STAIRWELL, rulebook.METER_STAIRWELL),
        when_met(phrases.METER_SMALL_DWELLING, rulebook.STAIRWELL_HEIGHT, rulebook.STAIRWELL_AREA),
        when_met(phrases.METER_CABINET, rulebook.METER_CABINET),
    )
    yield from narrator.caveats("meter")


def _pipes(narrator: Narrator) -> Iterator[Block]:
    networks = narrator.result.study.networks
    used = {(segment.pipe, segment.size) for network in networks for segment in network.segments}

    def pipes(each: NetworkResult) -> Iterator[Text]:
        for pipe in dict.fromkeys(segment.pipe for segment in each.network.segments):
            material = each.catalogue.materials[pipe]
            sizes = ", ".join(size for size in material.sizes if (pipe, size) in used)
            yield material.sentence.format(sizes=sizes, standard=material.standard)

    yield from narrator.paragraph(
        pipes,
        joint_sentences,
    )
    yield from narrator.paragraph(
        phrases.VALVE_STANDARD,
        when_met(phrases.METER_VALVE, rulebook.METER_VALVE),
        when_met(phrases.APPLIANCE_VALVES, rulebook.APPLIANCE_VALVE),
        when_met(how.VALVE_STAYS, rulebook.APPLIANCE_VALVE),
    )
    yield from narrator.paragraph(device_sentences)
    yield from narrator.caveats("valves")


def _routing(narrator: Narrator) -> Iterator[Block]:
    def denied(fact: str, follower: str) -> Callable[[NetworkResult], bool]:
        return lambda each: getattr(each.inspection.facts, fact) is False and follower not in each.inspection.asked

    yield from narrator.paragraph(
        how.routing,
        when_met(phrases.WATER, rulebook.WATER),
        when(phrases.NO_WATER, denied("near_water", "water_distance_cm")),
        when_met(phrases.ELECTRIC, rulebook.ELECTRIC),
        when(phrases.NO_ELECTRIC, denied("near_electric", "electric_distance_cm")),
        when_met(phrases.EARTHED, rulebook.EARTHED),
        when(phrases.NOT_EMBEDDED, denied("embedded", "corrosion_protected")),
        when_met(phrases.EMBEDDED, rulebook.WET_ROOMS, rulebook.CORROSION),
        when_met(phrases.YELLOW, rulebook.YELLOW),
        when_met(phrases.PE_BURIED, rulebook.PE_BURIED, only=stays_underground),
        burial_sentences,
    )
    yield from narrator.paragraph(
        when_met(phrases.SLEEVES, rulebook.SLEEVED, rulebook.SLEEVE_JOINTS),
        when_met(how.SLEEVES_SEALED, rulebook.SLEEVED),
        when_met(phrases.SLEEVE_GAP, rulebook.SLEEVE_GAP),
        when_met(phrases.LARGE_SLEEVE_GAP, rulebook.LARGE_SLEEVE_GAP),
        when(phrases.NO_CROSSING, denied("crosses_walls", "sleeved")),
        when_met(phrases.SUPPORTS, rulebook.SUPPORTS_RESIST_FIRE),
        _spacing,
        when_met(phrases.MAKERS_SPACING, rulebook.MAKERS_SPACING),
    )
    yield from narrator.caveats("routing", "sleeves", "supports")


def _spacing(network: NetworkResult) -> Iterator[Text]:
    every = network.inspection.of_network.checks
    checks = [check for check in every if check.rule is rulebook.SUPPORT_SPACING]
    if checks and all(check.state == "pass" for check in checks):
        by_maker = {check.detail for check in every if check.rule is rulebook.MAKERS_SPACING}
        # The rule goes by nominal size, but the fitter knows copper as 18x1 and not as DN15.
        names: dict[object, dict[str, None]] = {}
        for each in network.network.segments:
            material = network.catalogue.materials[each.pipe]
            if each.size and not material.is_buried(each.laying):
                nominal = material.sizes[each.size].nominal
                if material.label not in by_maker or stated_spacing_m(network.inspection.facts, nominal):
                    names.setdefault(f"DN{nominal}", {})[each.size] = None
        # Where a table gives one nominal size several spacings, the least holds for all its pipes.
        least = {check.detail: check.value for check in sorted(checks, key=lambda check: -(check.value or 0))}
        sizes: dict[float | None, list[str]] = {}
        for size, value in reversed(least.items()):
            sizes.setdefault(value, []).extend(names.get(size, [str(size)]))
        wording = Text.same("{value} m" if len(sizes) == 1 and not by_maker else "{value} m ({size})")
        spacings = [wording.format(value=value, size=", ".join(sorted(each))) for value, each in sizes.items()]
        yield phrases.SPACING.format(spacing=joined(spacings))


def _appliances(narrator: Narrator) -> Iterator[Block]:
    counts: Counter[tuple] = Counter()
    kinds = narrator.result.study.catalogue.kind_labels
    for network in narrator.result.networks:
        for appliance, figures in zip(network.network.appliances, network.appliances, strict=True):
            key = (appliance.kind, appliance.name, appliance.flue_type, appliance.power_kw, figures.flow_m3h)
            counts[(*key, figures.estimated)] += network.network.copies
    rows: list[Row] = [
        [
            joined([kinds[kind], name]) if name else kinds[kind],
            flue or "–",
            number(power) if power else "–",
            joined(["≈" if estimated else "", number(flow, 2)], ""),
            str(count),
        ]
        for (kind, name, flue, power, flow, estimated), count in counts.items()
    ]
    if rows and len(narrator.result.networks) > 1:  # A lone network's own table says it all.
        yield from narrator.paragraph(phrases.APPLIANCES)
        yield Table(APPLIANCE_COLUMNS, rows)
    yield from narrator.paragraph(
        when_met(phrases.MARKED, rulebook.CE_MARK, rulebook.RATING_PLATE),
        when_met(how.PLATE, rulebook.CE_MARK, rulebook.RATING_PLATE),
        _connections,
        how.appliances,
    )
    yield from narrator.caveats("appliance", "hose")


def _connections(network: NetworkResult) -> Iterator[Text]:
    appliances = network.network.appliances
    placed = [(each, each.placement) for each in appliances if each.placement]
    hoses = [(each, placement.hose_m) for each, placement in placed if placement.hose_m]
    rigid = [each for each, placement in placed if placement.connection == "rigid" and not placement.hose_m]
    yield from (phrases.HOSES.format(kind=appliance_name(network, each), length=length) for each, length in hoses)
    if len(rigid) > 1 and len(rigid) + len(hoses) == len(appliances):
        yield phrases.OTHERS_RIGID if hoses else phrases.ALL_RIGID
    else:
        yield from (phrases.RIGID.format(kind=appliance_name(network, each)) for each in rigid)


def _air(narrator: Narrator) -> Iterator[Block]:
    yield from narrator.paragraph(air_sentences)
    yield from room_table(narrator.result)
    yield from narrator.caveats("room", "ventilation")


def _flues(narrator: Narrator, language: Language) -> Iterator[Block]:
    def terminals_met(network: NetworkResult) -> bool:
        checks = network.inspection.checks
        doubted = any(check.rule is WALL_WITHOUT_FAN or check.rule is LARGE_IN_WALL for check in checks)
        return not doubted and {check.state for check in checks if check.fact.startswith("terminal_m")} == {"pass"}

    yield from narrator.paragraph(
        when(phrases.TERMINALS_MET, terminals_met),
        when(how.TERMINALS, how.has_flue),
        lambda each: statements(each, "flue"),
        flueless_sentences,
    )
    yield from flue_tables(narrator.result)
    yield from chimney_blocks(narrator.result)
    yield from narrator.caveats("flue")
    if any(has_wall_terminal(each) for network in narrator.result.study.networks for each in network.appliances):
        key = [
            phrases.CLEARANCE.format(letter=letter, label=label, least=_clearance(narrator.result, letter))
            for letter, label in CLEARANCES.items()
        ]
        yield Figure(facade_svg(language), joined([phrases.FACADE, *key], ". "), small=True)


def _clearance(result: Result, letter: str) -> Text:
    """A rule set's table can give each appliance another distance."""
    checks = (check for network in result.networks for check in network.inspection.checks)
    limits = {check.limit for check in checks if check.fact == f"terminal_m.{letter}" and check.limit is not None}
    if (
        not limits
        and (found := result.study.rules_in_force.limit(f"terminal.{letter}", {}))
        and found.value is not None
    ):
        limits = {found.value}
    return joined([number(limit) for limit in sorted(limits)] or ["?"], " / ")


def _tests(narrator: Narrator) -> Iterator[Block]:
    yield from narrator.paragraph(phrases.TESTS, how.TEST_EXTENT, how.TEST_STEPS)
    yield from procedure_table(narrator.result)
    yield from missing_procedures(narrator.result)


def _fire(narrator: Narrator) -> Iterator[Block]:
    def extinguishers(network: NetworkResult) -> list[Text]:
        facts = network.inspection.facts
        sentence = phrases.EXTINGUISHERS.format(count=facts.extinguishers, charge=facts.extinguisher_kg)
        return list(when_met(sentence, rulebook.EXTINGUISHERS, rulebook.EXTINGUISHER_CHARGE)(network))

    yield from narrator.paragraph(
        extinguishers,
        when(phrases.FIRE_VALVES, lambda each: any(s.fittings.get("fire-valve") for s in each.network.segments)),
        phrases.IN_A_FIRE,
        how.FIRE_CODE,
    )
    yield from narrator.caveats("fire")


def _maintenance(narrator: Narrator) -> Iterator[Block]:
    rules = narrator.result.study.rules_in_force
    retest = [phrases.RETEST.format(months=rules["retest_months"])] if rules["retest_months"] else []
    return narrator.paragraph(
        phrases.MAINTENANCE.format(months=rules["maintenance_months"]),
        how.UPKEEP,
        when(how.UPKEEP_AIR, how.has_indoor_appliance),
        when(how.UPKEEP_FLUES, how.has_flue),
        *retest,
        how.MAY_INSPECT,
        phrases.CHANGES,
    )
