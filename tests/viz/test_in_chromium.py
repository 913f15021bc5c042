from playwright.sync_api import expect


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def reaches(page, step):
    page.wait_for_function(f"document.querySelector('.wr-player').dataset.step >= {step}")


def is_at(page, step):
    expect(page.locator(".wr-player")).to_have_attribute("data-step", str(step))


def pictures(page):
    """The map's pixels, and the line of all tigers."""
    return (
        page.locator(".wr-map canvas").evaluate("canvas => canvas.toDataURL()"),
        page.locator("path[data-label='All']").get_attribute("d"),
    )


def test_play_changes_the_map_and_the_chart_and_reset_brings_them_back(visit):
    page = visit("/tiger")
    expect(page.get_by_text("The Chitwan map is approximate")).to_be_visible()
    press(page, "Step")
    is_at(page, 1)
    first_map, first_line = pictures(page)

    press(page, "Play")
    reaches(page, 24)
    later_map, later_line = pictures(page)
    assert later_map != first_map
    assert later_line.count("L") > first_line.count("L") + 20

    press(page, "Reset")
    is_at(page, 0)
    press(page, "Step")
    is_at(page, 1)
    assert pictures(page) == (first_map, first_line)


def test_model_from_another_package_has_a_page(visit):
    page = visit("/")
    page.get_by_role("main").get_by_role("link", name="A branching process").click()
    press(page, "Step")
    is_at(page, 1)
