"""All that is broken, open or doubtful in a study, each once, with the place where it is mended."""

from dataclasses import dataclass, field
from urllib.parse import urlencode

from django.urls import NoReverseMatch, reverse

from apps.engine import Result
from apps.engine.findings import SEVERITIES, Finding
from apps.engine.installation.findings import ANSWER
from apps.engine.installation.occupancy import COMMON_ROOMS
from apps.engine.installation.room_rulebook import ROOM_KNOWN
from apps.engine.installation.rulebook import REAL_LENGTHS
from apps.engine.results import NetworkResult
from apps.engine.study import Network
from apps.projects.models import Project
from apps.web.language import current_language

from .answers import Place, value_of
from .forms import APPLIANCES_PER_PAGE
from .questions import field_name

MOST_ITEMS = 200


@dataclass
class Item:
    finding: Finding
    url: str
    networks: list[str] = field(default_factory=list)

    @property
    def is_blank(self) -> bool:
        """A question of the installation's forms that has no answer yet."""
        return self.finding.remedy in (ANSWER, ROOM_KNOWN.remedy)


def checklist(project: Project, result: Result) -> tuple[dict[str, list[Item]], int]:
    """The items by severity, and how many more there are."""
    items: dict[tuple[str, str], Item] = {}
    findings = [(network, finding) for network in result.networks for finding in network.findings]
    findings.sort(key=lambda pair: list(SEVERITIES).index(pair[1].severity))
    shown = 0
    for network, finding in findings:
        if len(items) == MOST_ITEMS:
            break
        url = _mended_at(project, network, finding)
        item = items.setdefault((finding.message(current_language()), url), Item(finding, url))
        if item.networks[-1:] != [network.name]:
            item.networks.append(network.name)
        shown += 1
    grouped: dict[str, list[Item]] = {}
    for item in items.values():
        grouped.setdefault(item.finding.severity, []).append(item)
    return grouped, len(findings) - shown


def other_obstacles(project: Project, result: Result) -> list[Item]:
    """What keeps a study from passing, besides the blanks and the lengths that the page of open questions asks for."""
    items, _ = checklist(project, result)
    stops = (*items.get("error", ()), *items.get("open", ()))
    return [each for each in stops if not each.is_blank and each.finding.rule != REAL_LENGTHS.code]


def form_url(project: Project, network: Network | None = None, page: int = 1) -> str:
    query = {"network": network.id, **({"page": page} if page > 1 else {})} if network else {}
    return reverse("installation:facts", args=[project.pk], query=query or None)


def _mended_at(project: Project, result: NetworkResult, finding: Finding) -> str:
    network, path = result.network, finding.path
    if len(path) > 1 and path[0] == "installation":
        fact = ".".join(map(str, path[1:]))
        own = network.installation and value_of(network.installation.to_dict(), fact) is not None
        anchor = field_name(Place(network.id if own else None), fact)
        return f"{form_url(project, network if own else None)}#{anchor}-row"
    if len(path) > 1 and path[0] in ("rooms", COMMON_ROOMS):
        room = next(each.ref for each in result.inspection.spaces if each.ref.path == path[:2])
        place = Place(None if room.common else network.id, room=room.name)
        anchor = f"{field_name(place, str(path[2]))}-row" if len(path) > 2 else field_name(place, "room")
        return f"{form_url(project, None if room.common else network)}#{anchor}"
    if len(path) > 3 and path[2] == "placement":
        position, fact = int(path[1]), ".".join(map(str, path[3:5]))
        field = "terminal_m.A" if fact == "terminal_m" else fact
        anchor = field_name(Place(network.id, network.appliances[position].id), field)
        return f"{form_url(project, network, position // APPLIANCES_PER_PAGE + 1)}#{anchor}-row"
    if path[:1] == ("appliances",) and finding.rule.startswith("flue"):
        return form_url(project, network, int(path[1]) // APPLIANCES_PER_PAGE + 1)
    if finding.rule == REAL_LENGTHS.code:
        return reverse("installation:open", args=[project.pk])
    if finding.rule in ("valves", "valves-meter", "valves-appliance"):
        return form_url(project)
    try:
        return f"{reverse('editor:study', args=[project.pk])}?{urlencode({'network': network.id})}" if path else ""
    except NoReverseMatch:
        return ""
