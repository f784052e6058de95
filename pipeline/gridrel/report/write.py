"""Write a month's report into the workspace, and record that its figures went out."""

from itertools import count
from pathlib import Path
from uuid import uuid4

from gridrel.model.errors import check_choice, unwritable
from gridrel.model.language import LANGUAGES, _, use_language
from gridrel.report.compose import compose, scope_of
from gridrel.report.page import render_page
from gridrel.report.pdf import print_to_pdf
from gridrel.report.workbook import render_workbook
from gridrel.workspace.api import Workspace
from gridrel.workspace.history import record_reported
from gridrel.workspace.own_files import file_name_of


def write_report(
    workspace: Workspace,
    month: str | None = None,
    *,
    plant: str | None = None,
    language: str | None = None,
    pdf: bool = False,
    docx: bool = False,
    folder: Path | None = None,
) -> list[Path]:
    """Write the HTML and the workbook, then the Word file and the PDF if asked; return their paths.

    The month (YYYY-MM) is by default the last complete one. Given a `folder`, the files go there as a
    draft: nothing is recorded, so no later report restates them.
    """
    with workspace.session() as session:
        language = language or workspace.settings.language
        check_choice("language", language, LANGUAGES)
        # What goes wrong here is said to the caller, and not in the report.
        scope = scope_of(workspace, month, plant)
        with use_language(language, "report"):
            report = compose(scope)
            contents = {".html": render_page(report).encode(), ".xlsx": render_workbook(report)}
            if docx:
                from gridrel.report.word import render_word

                contents[".docx"] = render_word(report)
        parts = [scope.month, scope.plant and file_name_of(scope.plant)]
        parts.append(language if language != workspace.settings.language else None)
        stem = (folder or workspace.path / "reports") / "-".join(part for part in parts if part)
        _replace_together(stem, contents)
        if folder is None:
            with workspace.collect_notices():
                record_reported(session, scope.first_day, scope.plant)
    paths = [stem.with_suffix(suffix) for suffix in contents]
    if pdf:
        workspace.progress(_("Printing the PDF"))
        _replace_together(stem, {".pdf": print_to_pdf(paths[0])})
        paths.append(stem.with_suffix(".pdf"))
    return paths


def _replace_together(stem: Path, contents: dict[str, bytes]) -> None:
    """Leave no mixture of two issues: a file open in Excel stops the writing before anything changes,
    and the PDF of an earlier issue goes. So does its Word file, unless it was edited: that is renamed."""
    is_new_issue = ".html" in contents
    drafts = {suffix: stem.with_name(f"{uuid4().hex}.tmp") for suffix in contents}
    earlier = [
        path
        for suffix in {*contents, ".pdf", *[".docx"] * is_new_issue}
        if (path := stem.with_suffix(suffix)).exists()
    ]
    try:
        stem.parent.mkdir(parents=True, exist_ok=True)
        for path in earlier:
            path.open("r+b").close()
        try:
            for suffix, draft in drafts.items():
                draft.write_bytes(contents[suffix])
            stem.with_suffix(".pdf").unlink(missing_ok=True)
            if is_new_issue:
                _set_aside_if_edited(stem.with_suffix(".docx"))
            for suffix, draft in drafts.items():
                draft.replace(stem.with_suffix(suffix))
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(error.filename or stem.parent, error) from error


def _set_aside_if_edited(word_file: Path) -> None:
    if not word_file.exists():
        return
    from gridrel.report.word import is_as_written

    if is_as_written(word_file):
        word_file.unlink()
    else:
        names = (word_file.with_stem(f"{word_file.stem}-edited-{number}") for number in count(1))
        word_file.rename(next(name for name in names if not name.exists()))
