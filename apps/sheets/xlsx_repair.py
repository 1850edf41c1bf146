"""Makes a workbook that Excel opens into one that openpyxl opens, with every value as it was."""

import io
import re
import zipfile

_STRICT = b"http://purl.oclc.org/ooxml/"
_TRANSITIONAL = {
    _STRICT + b"spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    _STRICT + b"officeDocument/relationships": b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    b' conformance="strict"': b"",
}
_NUMBER_FORMAT = re.compile(rb"<(?:\w{1,9}:)?numFmt ([^<>]*?)/?>")
_CELL_STYLES = re.compile(rb"<(?:\w{1,9}:)?cellXfs\b.*?</(?:\w{1,9}:)?cellXfs>", re.DOTALL)
_CELL_STYLE = re.compile(rb"<(?:\w{1,9}:)?xf\b([^<>]*)>")


def is_strict(content: bytes) -> bool:
    """Saved as "Strict Open XML", which differs from the usual kind in its namespaces."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return "xl/workbook.xml" in archive.namelist() and _STRICT in archive.read("xl/workbook.xml")[:2000]


def repaired(content: bytes) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(out, "w") as target:
        for name in dict.fromkeys(source.namelist()):
            part = source.read(name)
            for strict, usual in _TRANSITIONAL.items():
                part = part.replace(strict, usual)
            target.writestr(name, _number_formats_alone(part) if name == "xl/styles.xml" else part)
    return out.getvalue()


def _number_formats_alone(styles: bytes) -> bytes:
    """Only they bear on a value: they tell a date or a percentage from a number."""
    formats = b"".join(b"<numFmt %s/>" % each for each in _NUMBER_FORMAT.findall(styles.split(b"<dxfs")[0]))
    listed = _CELL_STYLES.search(styles)
    numbers = (re.search(rb'numFmtId="\d+"', each) for each in _CELL_STYLE.findall(listed[0] if listed else b""))
    cells = b"".join(b"<xf %s/>" % (number[0] if number else b"") for number in numbers)
    namespace = _TRANSITIONAL[_STRICT + b"spreadsheetml/main"]
    return b'<styleSheet xmlns="%s"><numFmts>%s</numFmts><cellXfs>%s</cellXfs></styleSheet>' % (
        namespace,
        formats,
        cells,
    )
