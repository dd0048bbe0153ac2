from playwright.sync_api import expect

from tests.browser.harness import NAMES
from tests.series import analyze_moves, directions, jumps, trades_csv
from urncore.words.kappa.kappas import estimate, long_name

# Each of these would fetch from the server under test if it were rendered.
MARKUP = "![x](/fetched) <img src=/fetched> <a href=/fetched>**b**</a>"


def kappa_of(moves, **options):
    """As the two tiles give them."""
    paper, net = analyze_moves(moves, **options).kappas.both
    return f"{long_name(paper)} {estimate(paper, 2)} … {long_name(net)} {estimate(net, 2)}"


def test_a_first_visit_by_deep_link_has_an_example_and_every_chart(first_visitor):
    visitor = first_visitor
    page = visitor.open("fit")
    visitor.sees("Simulated data")
    expect(page.get_by_role("link", name="How it works")).to_be_visible()
    for step, charts in (("prices", 1), ("ticks", 2), ("memory", 3), ("fit", 5)):
        visitor.step(step)
        expect(page.locator(".js-plotly-plot:visible")).to_have_count(charts)
    link = page.get_by_role("link", name="Explore the model at")
    kappa = float(link.inner_text().split("= ")[1].replace("−", "-"))
    link.click()
    expect(page.get_by_label("Exact kappa")).to_have_value(str(kappa))
    expect(page.locator("[data-chart=pmf] .scatterlayer .trace")).to_have_count(3)


def test_other_files_bad_files_and_rapid_changes_leave_a_current_result(visitor):
    page, moves = visitor.open_file("first.csv", trades_csv(jumps(3000))), directions(9000, 0.3)
    visitor.sees("3,001 prices")
    visitor.step("prices")
    visitor.choose("Price column", "Price: price")
    visitor.upload("second.csv", trades_csv(moves, "Zeit,Kurs"))
    visitor.uses("second.csv", "from Kurs")
    with visitor.popover():
        for n_steps in (300, 8, 150, 14):
            visitor.type("Block length N", n_steps)
    visitor.sees(kappa_of(moves, n_steps=14))
    visitor.upload("photo.png", b"\x89PNG\r\n\x1a\n")
    expect(page.get_by_text("The file is an image")).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_have_count(0)
    page.locator(".st-key-remove button:visible").click()
    visitor.sees("from Kurs")


def test_a_new_files_verdict_never_stands_above_the_old_files_charts(visitor):
    page = visitor.open("fit")
    expect(page.locator(".js-plotly-plot")).to_have_count(5)
    page.evaluate(
        """() => {
            const old = [...document.querySelectorAll('.js-plotly-plot')];
            new MutationObserver(() => {
                if (document.querySelector('.st-key-body')?.textContent.includes('3,001 prices'))
                    window.leftOver ??= old.filter((chart) => chart.isConnected).map((chart) => chart.ariaLabel);
            }).observe(document, { childList: true, characterData: true, subtree: true });
        }"""
    )
    visitor.upload("new.csv", trades_csv(directions(3000)))
    visitor.sees("3,001 prices")
    assert page.evaluate("window.leftOver") == []


def test_pasted_prices_with_a_bad_print_outlast_a_second_paste(visitor):
    page = visitor.open("fit")
    prices = [line.split(",")[1].replace(".", ",") for line in trades_csv(directions(600)).decode().splitlines()]
    visitor.button("Paste").click()
    page.get_by_role("textbox", name="One price").fill("\n".join([*prices[:50], "9000", *prices[50:]]))
    visitor.button("Use these prices").click()
    page.keyboard.press("Escape")
    visitor.sees("601 prices")
    visitor.step("prices")
    visitor.sees("1 bad print (line 51)")
    expect(page.locator(".live.stretch .legendtext")).to_have_text(["1 bad print"])
    page.get_by_text("Show the file as it stands").click()
    visitor.sees("602 prices")
    expect(page.locator(".live.stretch .legendtext")).to_have_count(0)
    with visitor.popover("Paste"):
        page.get_by_role("textbox", name="One price").fill("no prices here")
        visitor.button("Use these prices").click()
    visitor.uses("pasted 2.txt")
    visitor.choose("Data in use", "pasted.txt")
    visitor.sees("602 prices")


def test_a_files_text_stays_text_in_pages_charts_and_the_report(visitor, tmp_path):
    page, fetched = visitor.open("fit"), []
    page.on("request", lambda request: "/fetched" in request.url and fetched.append(request.url))
    rows = trades_csv(directions(1000), f"time,price {MARKUP}").decode().splitlines()
    symbols = ["symbol", *(["<b>B</b>", "=1+1"][row // 600] for row in range(1001))]
    visitor.upload("=**a**.csv", "\n".join(map(",".join, zip(symbols, rows, strict=True))).encode())
    visitor.sees(f"600 prices from price {MARKUP}")
    expect(page.get_by_role("combobox", name="Instrument")).to_have_value("<b>B</b>")
    visitor.step("prices")
    expect(page.locator(".sheet th.price")).to_have_text(f"price {MARKUP}")
    with visitor.popover("Download"):
        (report := tmp_path / "report.html").write_bytes(visitor.download("Report (HTML)").read_bytes())
    visitor.go("Compare")
    expect(page.locator(NAMES)).to_have_text(["<b>B</b>", "=1+1"])
    with visitor.popover("Download"):
        assert "\n'=**a**.csv: =1+1," in visitor.download("CSV").read_text(encoding="utf-8")
    page.context.set_offline(True)
    page.goto(report.as_uri())
    expect(page.locator(".js-plotly-plot")).to_have_count(13)
    expect(page.locator("body")).to_contain_text(MARKUP)
    assert fetched == []
