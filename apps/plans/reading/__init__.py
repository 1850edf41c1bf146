"""Turns a DXF, DWG, PDF or picture into one grey picture, snap points, and the way back to the file's coordinates.

It loads no Django, since it runs in a child process.
"""

from .files import format_of, read_in_process, read_plan
from .model import Choice, Layer, Reading, Region

__all__ = ["Choice", "Layer", "Reading", "Region", "format_of", "read_in_process", "read_plan"]
