"""Results and Robustness."""

from benchmarks.harness import settle
from tests.browser.steps import choose, click, sees, stored
from tests.cases import case_study


def test_the_published_forms_are_explained_where_they_cannot_rank(server, visit):
    record = stored(server, case_study("zhengzhou-5x6x10"))
    page = visit(f"{server.url}/results?study={record.id}")
    choose(page, "Preset", "Paper's settings")
    sees(page, "published form, budget set, γ = 1, Γ = 0.875")
    sees(page, "Certainty does not apply")
    click(page, "CVaR", "radio")
    sees(page, "cannot rank")
    assert not page.locator(".js-plotly-plot").get_by_text("A8").count()
    click(page, "Norm", "radio")
    sees(page, "δ = 0.00795")
    page.get_by_role("slider").press("End")
    sees(page, "too large")
    settle(page)
    assert not page.locator(".js-plotly-plot").count()
    click(page, "Robustness", "link")
    sees(page, "too large")
