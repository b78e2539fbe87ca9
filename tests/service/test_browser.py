"""A user in a browser: signs in, uploads the demo, watches it, and opens its report."""

from services.demo.files import write_demo
from tests.browser import chromium
from tests.service.rig import DEADLINE_S

TOKEN = "a-long-enough-secret"


def test_upload_the_demo_and_open_its_report(rig, tmp_path):
    model, project = write_demo(tmp_path / "demo")
    server = rig.start_api("--port", "0", "--concurrency", "1", "--token", TOKEN)
    with chromium() as browser:
        page = browser.new_page()
        page.set_default_timeout(DEADLINE_S * 1000)
        errors, requests = [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(server.url)
        page.get_by_label("Token").fill(TOKEN)
        page.get_by_role("button", name="Sign in").click()

        page.get_by_label("Models").set_input_files(model)
        page.get_by_label("Project file").set_input_files(project)
        page.get_by_label("Project name").fill("a/b")
        page.get_by_role("button", name="Submit").click()
        page.get_by_role("alert").get_by_text("is refused").wait_for()
        page.get_by_label("Project name").fill("Library <i> & annex")
        page.get_by_role("button", name="Submit").click()
        page.get_by_role("button", name="Cancel").wait_for()

        page.get_by_role("link", name="Open the report").click()
        page.wait_for_url("**/report.html")
        page.locator("tr", has_text="Beam").first.wait_for()
        assert page.evaluate("origin") == "null"  # sandboxed: it cannot act as the user

        page.goto(f"{server.url}/projects")
        page.get_by_role("link", name="Library <i> & annex").click()
        page.get_by_label("Project file").set_input_files(
            {"name": "empty.toml", "mimeType": "text/plain", "buffer": b"format = 1"}
        )
        page.get_by_role("button", name="Keep for tonight").click()
        page.get_by_text("The nightly run will take them").wait_for()
        assert page.get_by_role("link", name="Report").count() == 1
    assert errors == []
    assert all(url.startswith((server.url, "data:")) for url in requests)
