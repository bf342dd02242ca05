"""Bytes to clean text. Cleaning keeps every line in its place, so that messages can name it."""

import codecs
import re
from collections.abc import Iterator

from certqsp.errors import InputError
from certqsp.reading.messages import line_of, position, quote

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive, but neither .xlsx nor .npz; save the numbers as one of those, or as CSV",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel or Word file; save the numbers as .xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"%PDF": "a PDF file; copy the numbers out of it",
} | {bytes([0x80, version]): "a pickle, which is never loaded; save it as .npy" for version in range(2, 6)}
_PLAIN = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # the full-width forms of ASCII
    | dict.fromkeys("−–‐‑‒﹣", "-")
    | dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\u2062", "")
    | dict.fromkeys("\x85\u2028\u2029", "\n")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("‘’", "'")
)
# A byte that is no UTF-8 is taken for Windows-1252, and the text around it stays UTF-8. Digits are the same in both.
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_GROUPED = re.compile("[0-9][\xa0\u2009\u202f][0-9]{3}(?![0-9])")
_SPREADSHEET_ERROR = r"#(?:N/A|NV\b|DIV/0|[A-Z]++[!?]|#{2,}+ *+(?=[,;\t]|\Z))"
# % and // are also arithmetic, so after a number they start a comment only before a word.
_COMMENT = re.compile(
    rf"(?<![^\s,;\[])(?!{_SPREADSHEET_ERROR})#.*+|^[ \t]*+(?:%|//|!|```).*+"
    r"|(?<=[\s,;])(?:%++|//|!)(?= *+[^\W\d]).*+"
    r"|\(\*(?s:.*?)(?:\*\)|(?P<open>\Z))|/\*(?s:.*?)(?:\*/|(?P<unclosed>\Z))",
    re.MULTILINE,
)


def decode(data: bytes) -> str:
    for magic, what in _OTHER_FORMATS.items():
        if data.startswith(magic):
            raise InputError(f"this is {what}")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in (head := data[:400]):
        # UTF-16 without a mark: in Latin text, every other byte is 0.
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
            encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            raise InputError(f"byte {error.start}: damaged {encoding.upper()} text") from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("utf-8", "surrogateescape").translate(_STRAY_BYTES)
    if "\0" in text:
        raise InputError("this is binary data, and neither a .npy file nor a MATLAB v5 or v7.3 file")
    return text


def normalize(text: str) -> str:
    """One kind of line end, space, minus and quote."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if text.isascii():
        return text
    if match := _GROUPED.search(without_comments(text)):
        raise InputError(
            f"line {line_of(match.string, match.start())}: the space in {quote(match[0])} may group digits or"
            " separate numbers; remove it or use a comma"
        )
    return text.translate(_PLAIN)


def comments_in(text: str) -> Iterator[tuple[int, str]]:
    """The line and the words of each comment."""
    line, offset = 1, 0
    for match in _COMMENT.finditer(text) if _may_have_comments(text) else ():
        line += text.count("\n", offset, match.start())
        offset = match.start()
        words = re.sub(r"\A[\s#%/!]*+(?:\(?\*++)?|\*[)/]\Z", "", match[0]).strip()
        if any(map(str.isalnum, words)) and not words.startswith("```"):
            yield line, words


def _may_have_comments(text: str) -> bool:
    return any(mark in text for mark in ("#", "%", "//", "!", "(*", "/*", "```"))


def without_comments(text: str) -> str:
    def blank(match: re.Match[str]) -> str:
        if match.lastgroup is not None:
            raise InputError(f"{position(text, match.start())}: the comment is never closed")
        return re.sub("[^\n]", " ", match[0])

    return _COMMENT.sub(blank, text) if _may_have_comments(text) else text
