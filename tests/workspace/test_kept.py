import polars as pl

from gridrel.model.language import _, use_language

EVENTS = "asset_id,type,start,end\nG,forced,2024-01-10 00:00,2024-01-11 00:00\n"


def test_a_result_is_kept_until_the_settings_change_and_its_text_follows_the_language(make_workspace):
    workspace, runs = make_workspace(events=EVENTS), []

    def numbers():
        runs.append("numbers")
        return pl.DataFrame({"x": [1]})

    def words():
        runs.append("words")
        workspace.notify(_("Part of a month."))
        return workspace.kept("numbers", None, numbers)

    def outer():
        return workspace.kept("words", None, words)

    said = []
    for language, name in (("en", "first"), ("en", "second"), ("uk", "second"), ("uk", "second")):
        with use_language(language), workspace.collect_notices() as notices:
            workspace.kept(name, None, outer)
        said += notices
    assert runs == ["words", "numbers", "words"]
    assert said[0] == said[1] != said[2] == said[3]

    (workspace.path / "gridrel.toml").write_text('timezone = "UTC"\nname = "Other"')
    workspace.kept("numbers", None, numbers)
    assert runs.count("numbers") == 2
