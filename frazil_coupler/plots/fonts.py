"""Fonts for a title in any script."""

import logging
from contextlib import suppress

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

_BOX = "\N{WHITE SQUARE}"


def cover(figure: Figure) -> str:
    """Give each text the installed fonts that it needs. Return what none has: that is drawn as boxes."""
    logging.getLogger(font_manager.__name__).setLevel(logging.ERROR)  # it warns of each font that has no bold
    lost = ""
    # Last Resort has only boxes.
    installed = sorted(
        {font.name for font in font_manager.fontManager.ttflist if "Last Resort" not in font.name}
    )
    for text in (text for text in figure.findobj(Text) if not text.get_text().isascii()):
        families, wanted = list(text.get_fontfamily()), text.get_fontproperties().copy()
        missing = _missing(text.get_text().replace("\n", ""), wanted)
        for name in sorted(installed, key=lambda name: "Sans" not in name):
            wanted.set_family(name)
            with suppress(OSError, RuntimeError):  # a font that is gone, or unreadable
                if missing and (still := _missing(missing, wanted)) != missing:
                    missing, families = still, [*families, name]
        text.set_fontfamily(families)
        text.set_text(text.get_text().translate(dict.fromkeys(map(ord, missing), _BOX)))
        lost += missing
    return "".join(dict.fromkeys(lost))


def _missing(characters: str, wanted: font_manager.FontProperties) -> str:
    font = font_manager.get_font(font_manager.findfont(wanted))
    return "".join(character for character in characters if not font.get_char_index(ord(character)))
