"""Letters, scans and pictures that people keep beside their exports."""

import zipfile
from pathlib import Path

_ENDINGS = (
    ".pdf", ".doc", ".docx", ".docm", ".odt", ".rtf", ".ppt", ".pptx", ".odp", ".png", ".jpg", ".jpeg",
    ".gif", ".tif", ".tiff", ".bmp", ".djvu", ".msg", ".eml", ".p7s", ".sig",
)  # fmt: skip
DOCUMENT_OPENINGS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"{\\rtf")


def has_document_name(name: str) -> bool:
    return name.casefold().endswith(_ENDINGS)


def is_document(path: Path) -> bool:
    if has_document_name(path.name):
        return True
    try:
        with path.open("rb") as content:
            opening = content.read(8)
        if opening.startswith(b"PK") and path.suffix.casefold() not in (".xlsx", ".zip", ".ods"):
            with zipfile.ZipFile(path) as archive:
                return "word/document.xml" in archive.namelist()
    except (OSError, zipfile.BadZipFile):
        return False  # its reader will say what is wrong
    return opening.startswith(DOCUMENT_OPENINGS)
