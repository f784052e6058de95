"""Bytes to text. Unicode announces itself; the old code pages are told apart by their words."""

import codecs
import math
import re
from collections.abc import Iterator
from typing import IO

from gridrel.ingest.headers import is_usual_header
from gridrel.ingest.vocabulary import fold, type_words
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {"cp1251": 0, "cp1252": 0, "koi8-u": -1, "cp866": -2}  # the rarer ones need more evidence
# Letters of Ukrainian and Russian, and the accented ones of western Europe, commonest first.
_CYRILLIC = "оаеинітрсвлкдмпуязыьбгчйхжцюшєїщфэъёґ"
_ACCENTED = "éãçáóíäüöèàñúêõâôåøæßîûëïùòì"
_USUAL_SIGNS = "\xa0№–—«»°’‘“”„…·€£§±²³µ×•™®©½"
_SAMPLE_BYTES = 100_000


def unicode_encoding(start: bytes) -> str | None:
    """The encoding that the first bytes give away, by a mark or by UTF-16's empty high bytes."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    pairs = len(start[:2000]) // 2
    for encoding, high_bytes in (("utf-16-le", start[1:2000:2]), ("utf-16-be", start[0:2000:2])):
        if pairs >= 2 and 0 in high_bytes and high_bytes.count(0) + high_bytes.count(4) > 0.8 * pairs:
            return encoding
    return None


class TextDecoder:
    """Decodes one file. Its encoding stays open for as long as the text is plain ASCII."""

    def __init__(self, file: str, code_page: str | None, notices: list[Message]) -> None:
        self.encoding: str | None = None
        self._file, self._code_page, self._notices = file, code_page, notices

    def blocks(self, stream: IO[bytes], size: int) -> Iterator[str]:
        decoder, lines = None, 0
        while True:
            block = stream.read(size)
            is_last = len(block) < size
            if self.encoding is None:
                self.encoding = (None if lines else unicode_encoding(block)) or self._choose(block, is_last)
            if decoder is None and self.encoding:
                decoder = codecs.getincrementaldecoder(self.encoding)()
            try:
                text = decoder.decode(block, is_last) if decoder else block.decode("ascii")
            except UnicodeError as error:
                row = lines + block[: getattr(error, "start", 0)].count(b"\n") + 1
                raise GridrelError(
                    Message("invalid_text", file=self._file, row=row, encoding=self.encoding)
                ) from error
            yield text
            if is_last:
                return
            lines += block.count(b"\n")

    def _choose(self, block: bytes, is_last: bool) -> str | None:
        if block.isascii():
            return None
        try:
            codecs.getincrementaldecoder("utf-8")().decode(block, is_last)
        except UnicodeDecodeError:
            first = re.search(rb"[\x80-\xff]", block)
            sample = block[max(first.start() - 50, 0) if first else 0 :][:_SAMPLE_BYTES]
            as_utf8 = sample.decode("utf-8", errors="replace")
            broken = as_utf8.count("\ufffd")
            # Mostly sound UTF-8 is damaged, not another code page: better an error than garbled names.
            if len(as_utf8) - len(as_utf8.encode("ascii", errors="ignore")) - broken <= broken:
                return self._code_page or self._guess(sample)
        return "utf-8"

    def _guess(self, sample: bytes) -> str:
        encoding = likeliest_code_page(sample)
        example = re.search(r"\w*[^\x00-\x7f\W]\w*", sample.decode(encoding, errors="replace"))
        if example:
            self._notices.append(Message("encoding_assumed", encoding=encoding, word=example[0][:40]))
        return encoding


def likeliest_code_page(sample: bytes) -> str:
    runs = {run for run in re.findall(rb"[A-Za-z\x80-\xff]+", sample) if not run.isascii()}
    scores = {
        page: odds + sum(_plausibility(run.decode(page, "replace")) for run in runs)
        for page, odds in _CODE_PAGES.items()
    }
    return max(scores, key=scores.__getitem__)


def _plausibility(text: str) -> float:
    """Roughly the log-likelihood of a run of characters as words."""
    if is_usual_header(text) or fold(text) in type_words() or text in ("МВт", "кВт", "кВ"):
        return 0
    score = sum(-2.0 if sign in _USUAL_SIGNS else -12.0 for sign in re.findall(r"[\W\d]", text))
    score -= 8 * len(re.findall(r"\w[^\w\s’–—·]\w", text))  # a sign inside a word
    for word in re.findall(r"[^\W\d]+", text):
        latin = sum(letter.isascii() for letter in word)
        if not (word.islower() or word.isupper() or word.istitle()):
            score -= 8
        for letter in word.lower():
            if letter in _CYRILLIC:
                score -= 2 + _CYRILLIC.index(letter) / 10 + (5 if 2 * latin >= len(word) else 0)
            elif letter in _ACCENTED:
                score -= 1 + math.log1p(_ACCENTED.index(letter)) + (4 if 2 * latin < len(word) > 1 else 0)
            elif not letter.isascii():
                score -= 9
    return score
