"""Compiles the Greek catalogues of locale/el into one, and lists the messages that none of them translates.

python scripts/translations.py            compile
python scripts/translations.py editor     also print what is missing in paths that hold "editor", ready to paste
"""

import ast
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parent.parent
KEYWORDS = [
    "gettext_noop",
    "gettext_lazy",
    "ngettext_lazy:1,2",
    "pgettext:1c,2",
    "pgettext_lazy:1c,2",
    "npgettext:1c,2,3",
]


def entries() -> list[polib.POEntry]:
    catalogues = sorted((ROOT / "locale/el").glob("*.po"))
    return [entry for path in catalogues for entry in polib.pofile(path) if entry.translated()]


def translations() -> dict[str, polib.POEntry]:
    return {entry.msgid_with_context: entry for entry in entries()}


def compile_catalogues() -> None:
    target = ROOT / "locale/el/LC_MESSAGES/django.mo"
    # The folder's own time changes when a catalogue is taken away.
    sources = [ROOT / "locale/el", *(ROOT / "locale/el").glob("*.po")]
    if target.exists() and all(source.stat().st_mtime < target.stat().st_mtime for source in sources):
        return
    merged = polib.POFile()
    merged.metadata = {"Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": "nplurals=2; plural=(n != 1);"}
    merged.extend(translations().values())
    target.parent.mkdir(exist_ok=True)
    # Tests in other processes may be reading it.
    written = target.with_suffix(f".{os.getpid()}.mo")
    written.write_bytes(merged.to_binary())
    written.replace(target)


def text_calls(path: Path) -> Iterator[ast.Call]:
    """Each `Text("…")`. xgettext cannot see a keyword argument, so it would miss the context."""
    for node in ast.walk(ast.parse(path.read_text())):
        is_text = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Text"
        if is_text and node.args and isinstance(node.args[0], ast.Constant):
            yield node


def _entry_of(call: ast.Call) -> polib.POEntry:
    context = next((ast.literal_eval(each.value) for each in call.keywords if each.arg == "context"), None)
    return polib.POEntry(msgid=ast.literal_eval(call.args[0]), msgctxt=context)


def messages_in_use(part: str = "") -> list[polib.POEntry]:
    from django.utils.translation.template import templatize

    sources = [path for path in ROOT.glob("apps/**/*.py") if part in str(path.relative_to(ROOT))]
    templates = [path for path in ROOT.glob("templates/**/*.*") if part in str(path.relative_to(ROOT))]
    texts = [_entry_of(call) for path in sources for call in text_calls(path)]
    with tempfile.TemporaryDirectory() as folder:
        for number, template in enumerate(templates):
            sources.append(Path(folder, f"{number}.py"))
            sources[-1].write_text(templatize(template.read_text()))
        command = ["xgettext", "-LPython", "--from-code=UTF-8", "--no-location", "-o-", *(f"-k{k}" for k in KEYWORDS)]
        found = subprocess.run([*command, *sources], check=True, capture_output=True, text=True).stdout
    return list({entry.msgid_with_context: entry for entry in (*polib.pofile(found), *texts)}.values())


def missing(part: str = "") -> list[polib.POEntry]:
    known = translations()
    return [entry for entry in messages_in_use(part) if entry.msgid_with_context not in known]


if __name__ == "__main__":
    compile_catalogues()
    for part in sys.argv[1:]:
        print(*(entry.__unicode__(wrapwidth=0) for entry in missing(part)), sep="\n")
