"""Greek stands in locale/el. Python holds it only as input to recognise."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
INPUT_VOCABULARIES = (
    "apps/calculators/catalogue_files.py",
    "apps/calculators/typed.py",
    "apps/drawing/labels.py",  # The widths of letters.
    "apps/editor/edits/cells.py",
    "apps/editor/listings.py",
    "apps/engine/catalogue",
    "apps/engine/inputs/reader.py",
    "apps/engine/routes/parsing.py",
    "apps/engine/text.py",
    "apps/quotes/prices.py",
    "apps/reviews/search.py",
    "apps/sheets/",
)
# A symbol such as ΣΔp has at most two Greek letters. Two capitals before a hyphen are the prefix of a number.
WORD = re.compile("[Ά-ώ]{3,}|[Α-Ω]{2}(?=-)")
# The same in any language: the names of Greek laws and standards, and of the language itself.
NAMES = {"ΕΛΟΤ", "ΦΕΚ", "ΤΟΤΕΕ", "οικ", "Ελληνικά"}


def greek_words(source):
    tree = ast.parse(source)
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    constants = (node for node in ast.walk(tree) if isinstance(node, ast.Constant) and node not in docstrings)
    # A quoted word is one that the message is about.
    strings = (re.sub("“[^”]*”", "", node.value) for node in constants if isinstance(node.value, str))
    return [word for string in strings for word in WORD.findall(string) if word not in NAMES]


def test_words_are_told_from_symbols():
    assert greek_words('x = ["ΣΔp, λ, ΕΛΟΤ 268", f"ΑΧ-{n}", "μη έως"]') == ["έως", "ΑΧ"]


def test_python_has_greek_only_as_input_to_recognise():
    sources = {str(path.relative_to(ROOT)): path for top in ("apps", "config") for path in (ROOT / top).rglob("*.py")}
    found = {
        name: words
        for name, path in sources.items()
        if not name.startswith(INPUT_VOCABULARIES) and (words := greek_words(path.read_text()))
    }
    assert found == {}, "Move these to a catalogue, or list the file above if it only recognises them."
