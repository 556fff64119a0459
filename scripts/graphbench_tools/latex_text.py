"""Any text as ASCII that LaTeX prints as it stands, in any font encoding and with no package."""

import re
import unicodedata

_GREEK = {
    **dict(zip("αβγδεζηθικλμνξπρστυφχψω",
               "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho "
               "sigma tau upsilon phi chi psi omega".split())),
    **dict(zip("ΓΔΘΛΞΠΣΥΦΨΩ",
               "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split()))}
_SYMBOLS = {"±": "pm", "×": "times", "∞": "infty", "†": "dagger", "‡": "ddagger", "✗": "ast",
            "µ": "mu", **_GREEK}
_COMMANDS = {"\\": "textbackslash", "~": "textasciitilde", "^": "textasciicircum", "<": "textless",
             ">": "textgreater", "|": "textbar", "–": "textendash", "—": "textemdash",
             "ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O",
             "ł": "l", "Ł": "L", "ı": "i"}
_REPLACEMENTS = {
    **{character: f"\\{character}" for character in "_%&#${}"},
    **{character: f"\\{name}{{}}" for character, name in _COMMANDS.items()},
    **{character: f"$\\{name}$" for character, name in _SYMBOLS.items()},
    '"': r"\texttt{\char34}",  # The text font has a closing quotation mark in its place.
}
# Unicode's combining marks, and LaTeX's commands for them.
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
                    "`'^~=u.\"rHvc"))


def escape_latex(text: str) -> str:
    # TeX would join each of these pairs into a dash, a quotation mark or an inverted sign.
    pieces = re.split(r"(?<=-)(?=-)|(?<=,)(?=,)|(?<=')(?=')|(?<=[`!?])(?=`)",
                      unicodedata.normalize("NFC", text))
    escaped = "{}".join("".join(map(_escape_character, piece)) for piece in pieces)
    # At the start of a row, the \\ or the rule before it would take these for its own argument.
    return "{}" + escaped if escaped.lstrip().startswith(("[", "*", "(")) else escaped


def _escape_character(character: str) -> str:
    if character in _REPLACEMENTS or character.isascii():
        return _REPLACEMENTS.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    letter, mark = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and mark in _ACCENTS:
        base = r"\i" if letter == "i" else letter
        return f"\\{_ACCENTS[mark]}{{{base}}}"
    # pdflatex has no glyph for it, and would stop.
    return f"{{[U+{ord(character):04X}]}}"
