"""A whole study on one sheet: its networks one under another, then the legend."""

from msgspec.structs import replace

from apps.engine import StudyError, calculate
from apps.engine.installation import facts_of
from apps.engine.results import NetworkResult
from apps.engine.study import Network, Study
from apps.engine.text import Language

from . import svg
from .dxf import to_dxf
from .geometry import Box, Point
from .labels import text_width
from .legend import legend_body
from .scene import Drawing, draw

_MARGIN, _HEADING = 24, 40


def study_svg(study: Study, language: Language) -> str:
    """A file of its own. Raises InputError for a network too large to draw."""
    placed, legend_at = _stack(study, language)
    legend, legend_box = legend_body(language, set[str]().union(*(drawing.used for drawing, _ in placed)), columns=3)
    widths = [max(drawing.bounds.width, text_width(drawing.name) * 1.4) for drawing, _ in placed]
    page = Box(0, 0, max(legend_box.width, *widths) + 2 * _MARGIN, legend_at[1] + legend_box.height + _MARGIN)
    content = [f'<rect width="{page.width:.0f}" height="{page.height:.0f}" fill="{svg.PAPER}"/>']
    for drawing, (x, y) in placed:
        heading = f'fill="{svg.INK}" font-size="15" font-weight="bold"'
        content.append(svg.text(drawing.name, (_MARGIN, y + drawing.bounds.top - 8), heading))
        content.append(f'<g transform="translate({x:.1f} {y:.1f})">{svg.body(drawing)}</g>')
    content.append(f'<g transform="translate({legend_at[0]:.1f} {legend_at[1]:.1f})">{legend}</g>')
    title = svg.TITLE.format(name=study.name or study.networks[0].name)[language]
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{svg.frame(page, title, "".join(content))}\n'


def study_dxf(study: Study, language: Language) -> bytes:
    """Raises InputError for a network too large to draw."""
    return to_dxf(*_stack(study, language), language)


def _stack(study: Study, language: Language) -> tuple[list[tuple[Drawing, Point]], Point]:
    placed, top = [], 0.0
    for network in study.networks:
        drawing = draw(replace(network, installation=facts_of(study, network)), language, _result(study, network))
        top += _HEADING
        placed.append((drawing, (_MARGIN - drawing.bounds.left, top - drawing.bounds.top)))
        top += drawing.bounds.height
    return placed, (_MARGIN, top + _HEADING)


def _result(study: Study, network: Network) -> NetworkResult | None:
    """A network that has no sizes yet is drawn without flows."""
    try:
        return calculate(replace(study, networks=(network,))).networks[0]
    except StudyError:
        return None
