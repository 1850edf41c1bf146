from collections.abc import Sequence

from .catalogue import EXISTING
from .hydraulics.checks import broken_limits, doubts
from .hydraulics.network import solve_network
from .inputs import Fault
from .installation import inspect
from .installation.findings import installation_findings
from .installation.occupancy import Occupancy
from .results import NetworkResult, Result
from .study import Network, Study
from .study.places import refuse_study
from .text import Text

NO_SIZE = Text("The segment has no size. Choose one, or size the study automatically.")


def calculate(study: Study, *, beside: Sequence[Network] = ()) -> Result:
    """Check a parsed study against its rule set. Raises StudyError if a segment has no size.

    The networks `beside` are not checked, but their appliances count in the common rooms.
    """
    unsized = [
        Fault("no-size", ("networks", position, "segments", index, "size"), NO_SIZE)
        for position, network in enumerate(study.networks)
        for index, segment in enumerate(network.segments)
        if segment.size is None and segment.pipe != EXISTING
    ]
    if unsized:
        raise refuse_study(study.to_dict(), unsized)
    occupancy = Occupancy(study, beside)
    return Result(study, tuple(_calculate_network(study, network, occupancy) for network in study.networks))


def _calculate_network(study: Study, network: Network, occupancy: Occupancy) -> NetworkResult:
    hydraulics = solve_network(study, network)
    broken = tuple(broken_limits(network, hydraulics))
    volumes = [zone.pipe_volume_m3 for zone in hydraulics.zones]
    inspection = inspect(study, network, hydraulics.flows, hydraulics.pipe_volume_m3, volumes, occupancy)
    findings = (*broken, *doubts(study, network, hydraulics), *installation_findings(study, network, inspection))
    return NetworkResult(network, hydraulics, not broken, findings, inspection)
