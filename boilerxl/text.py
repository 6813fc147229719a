"""Words that users see, in English and Russian."""

import ctypes
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

LANGUAGES = ("ru", "en")

# Ukrainian, Belarusian and Kazakh systems get Russian, the nearer of the two.
_RUSSIAN_LOCALES = ("ru", "uk", "be", "kk")
_RUSSIAN_WINDOWS_IDS = (0x19, 0x22, 0x23, 0x3F)


def language() -> str:
    """The language of messages: `BOILERXL_LANG`, else the system's."""
    for variable in ("BOILERXL_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable, "").strip().lower():
            return "ru" if value.startswith(_RUSSIAN_LOCALES) else "en"
    if sys.platform == "win32":
        primary = ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF
        return "ru" if primary in _RUSSIAN_WINDOWS_IDS else "en"
    return "en"


@contextmanager
def speaking(lang: str) -> Iterator[None]:
    """Have messages in this language for a while."""
    before = os.environ.get("BOILERXL_LANG", "")
    os.environ["BOILERXL_LANG"] = lang
    try:
        yield
    finally:
        os.environ["BOILERXL_LANG"] = before


@dataclass(frozen=True, slots=True)
class Text:
    """One phrase in both languages. `str(text)` is in the language of messages."""

    en: str
    ru: str

    def __getitem__(self, lang: str) -> str:
        return self.ru if lang == "ru" else self.en

    def __str__(self) -> str:
        return self[language()]

    def format(self, **values: object) -> "Text":
        """Fill `{name}` fields. A `Text` goes in by language; a float gets that language's decimal mark."""
        en, ru = (
            self[lang].format(**{name: show(value, lang) for name, value in values.items()}) for lang in ("en", "ru")
        )
        return Text(en, ru)


def same(text: str) -> Text:
    """A phrase that needs no translation."""
    return Text(text, text)


def join(parts: Iterable[object], separator: str = " ") -> Text:
    """Join phrases and values, leaving out empty ones."""
    items = list(parts)
    en, ru = (separator.join(filter(None, (show(item, lang) for item in items))) for lang in ("en", "ru"))
    return Text(en, ru)


def show(value: object, lang: str) -> str:
    """A value as a sentence in `lang` prints it."""
    if isinstance(value, Text):
        return value[lang]
    if isinstance(value, float):
        digits = f"{value:.0f}" if 1e6 <= abs(value) < 1e12 else f"{value:.6g}"
        return digits.replace(".", ",") if lang == "ru" else digits
    return str(value)
