"""The schemes page in a real browser: its drawings, and a what-if held to the worked values."""


def test_the_worked_unit_is_drawn_and_a_what_if_changes_it(demo_server, visit):
    tab = visit(demo_server, "schemes?scheme=power-unit&part=what_if")
    drawing = tab.page.locator(".js-plotly-plot").first
    assert "generator_breaker" in drawing.text_content()
    assert "0.0274" in tab.figure("unavailability")

    tab.choose("Element", "generator")
    # With the generator's λ/μ halved from 0.008, the unit is down 1 − 1 / (1 / 0.972589 − 0.004).
    assert [row[2] for row in tab.cells("scheme-what-if")] == ["0.0274", "0.0236", "0.0198", "1.00"]

    tab.go("schemes?scheme=station-320&drawing=tree")
    assert "OR · network" in drawing.text_content()
