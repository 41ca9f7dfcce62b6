"""Every page on a desk and on a phone, light and dark."""

import io

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from pypdf import PdfReader

from tests.installation import installation_in
from tests.reference import ROOT

SAMPLES = ROOT / "tests/data/part-lists"
LOAD = "torque=100&length=40&yield_strength=835&tensile_strength=980"
PAGES = [
    "/",
    "/search/?q=45",
    "/search/?q=W30x2",
    "/datasheet/?d=120x3x38x9H8f",
    "/datasheet/?d=INT+10z+x+1m+x+45ST+x+4H",
    "/datasheet/?d=A+17x1.25x6(12)",
    "/datasheet/?d=W45x2x21x8f",
    "/datasheet/?d=nonsense",
    "/datasheet/?d=9T+16/32+FLAT+ROOT+SIDE+FIT+CLASS+5",
    "/datasheet/?d=6x23H7/f7x26H10/a11x6H9/d10",
    "/datasheet/?d=DEMO+pump+spline",
    "/splines/own/new/?d=W45x2x21x9g",
    "/mate/?hub=6x23H7/f7x26H10/a11x6H9/d10",
    "/sizes/",
    "/series/",
    "/tolerances/",
    "/tolerances/?standard=gbt3478",
    "/tables/",
    "/tables/din5480_nominal_dimensions/?module=10&teeth=48",
    "/discrepancies/",
    "/glossary/",
    "/splines/",
    "/splines/1/",
    "/splines/propose/?d=W45x2x21x7h",
    "/splines/queue/",
    "/splines/decide/?action=deprecate&spline=1:3",
    "/parts/",
    "/parts/1/",
    "/parts/1/edit/",
    "/parts/new/",
    "/parts/1/revise/",
    "/parts/merge/?d=part:1&d=part:4",
    "/parts/deactivate/?all=1&q=shaft",
    "/parts/replace/?d=DIN+5480+-+W+45+x+2+x+21+x+8f",
    "/equipment/",
    "/equipment/2/",
    "/equipment/import/",
    "/reports/gauges/",
    "/reports/unapproved/",
    "/reports/unresolved/",
    "/reports/unresolved/settle/?link=10&link=11",
    "/readings/",
    "/readings/take-back/?reading=1",
    "/reports/duplicates/",
    "/reports/sizes/",
    "/imports/",
    "/imports/1/",
    "/imports/1/columns/",
    "/imports/2/",
    "/imports/3/columns/",
    "/imports/4/columns/",
    "/imports/5/columns/",
    "/imports/log/1/",
    "/imports/log/2/",
    "/compare/?d=DEMO-001&d=EXT+21z+x+2m+x+30R+x+5f",
    "/mate/?hub=120x3x38x9H9p",
    "/fits/?d=45x2x21&least=0&greatest=0.08",
    "/inspect/?d=W45x2x21x9g&pins=48.85+48.7",
    "/identify/?kind=external&teeth=24&tip_diameter=62.4",
    "/batch/?text=W45x2x21x9g%0Ax",
    "/capacity/?d=9T+16/32+FLAT+ROOT+SIDE+FIT+CLASS+5",
    f"/capacity/?d=W45x2x21x9g&{LOAD}&driver=uniform&k3=1.4&treatment=quenched_and_tempered&hardness_hb=293",
    f"/choose/?{LOAD}&treatment=hardened&hardness_hrc=50",
    "/gears/",
    "/accounts/",
    "/accounts/login/",
    "/accounts/password/",
    "/admin/",
    "/admin/auth/user/add/",
    "/admin/catalog/size/",
    "/admin/catalog/spline/",
    "/admin/catalog/spline/1/change/",
    "/admin/catalog/part/1/change/",
    "/admin/catalog/equipment/1/change/",
]

CLIPPED_LABELS = """() => [...document.querySelectorAll("svg.figure text")].filter((text) => {
    const own = text.getBoundingClientRect(), frame = text.closest("svg.figure").getBoundingClientRect();
    return own.left < frame.left - 1 || own.right > frame.right + 1
        || own.top < frame.top - 1 || own.bottom > frame.bottom + 1;
}).map((text) => text.textContent)"""
# To preload style sheets axe would add style elements, which the content security policy forbids.
SERIOUS_VIOLATIONS = """async () => (await axe.run({preload: false, resultTypes: ["violations"]})).violations
    .filter((item) => ["serious", "critical"].includes(item.impact))
    .map((item) => `${item.id}: ${item.nodes[0].html.slice(0, 120)}`)"""
IMPORT = """
from catalog.importing import jobs
from django.contrib.auth.models import User
job = ImportJob(user=User.objects.get(username="boss"), file_name="a.csv", state="checking", language="en")
job.layout = {"encoding": "cp1252", "mapping": {"part_number": 0, "revision": 1, "name": 2, "designation": 3}}
job.save()
job.chunks.create(data=b"part_number,revision,name,spline\\nDEMO-001,A,Other,DIN 5482\\nDEMO-01,A,,\\nTotal,,,")
jobs.run(job.pk)
from django.core.management import call_command
from catalog.importing import undoing
from pathlib import Path
for name in ("kingdee_k3.xlsx", "two_row_header.xlsx"):
    call_command("import_parts", Path(SAMPLES) / name)
Part.objects.filter(number="1.01.0001").update(name="Checked")
undoing.undo(ImportRun.objects.last(), job.user)
jobs.launch = jobs.run
jobs.preview_undo(ImportRun.objects.first(), job.user)
for name in ("enc_macroman.csv", "spline_named_twice.xlsx", "spline_in_description.csv"):
    upload = ImportJob.objects.create(user=job.user, file_name=name)
    upload.chunks.create(data=(Path(SAMPLES) / name).read_bytes())
from catalog.curation import readings
readings.settle({"see drawing": None}, job.user, "It is a plain bore.")
"""


@pytest.fixture(scope="module")
def url(set_up_template, tmp_path_factory):
    with installation_in(tmp_path_factory.mktemp("look"), set_up_template) as site:
        site.run("demo")
        site.add_users(boss="admin")
        site.python(f"SAMPLES = {str(SAMPLES)!r}{IMPORT}")
        with site.serving() as address:
            yield address


@pytest.mark.parametrize(
    ("width", "scheme", "locale"),
    [(1440, "light", "en"), (1440, "dark", "zh-CN"), (390, "light", "de"), (390, "dark", "en")],
)
@pytest.mark.sweep
def test_no_sideways_scroll_clipped_figure_or_serious_violation(url, visit, width, scheme, locale):
    page = visit(url, "boss", viewport={"width": width, "height": 800}, color_scheme=scheme, locale=locale)
    page.add_init_script(AXE_SCRIPT)
    faults = []
    for address in PAGES:
        assert page.goto(address).status == 200, address
        overflow = ["sideways scroll"] * page.evaluate("document.documentElement.scrollWidth > innerWidth")
        faults += [
            f"{address}: {fault}"
            for fault in overflow + page.evaluate(CLIPPED_LABELS) + page.evaluate(SERIOUS_VIOLATIONS)
        ]
    assert not faults, "\n".join(faults)


@pytest.mark.slow
def test_api_documentation_loads_from_this_server(url, visit):
    page = visit(url)
    page.goto("/api/v1/docs")
    page.get_by_text("/api/v1/lookup").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    page.get_by_text("48.818").first.wait_for()
    assert "48.884" in page.inner_text("body")


@pytest.mark.slow
def test_datasheet_prints_on_one_page_without_controls(url, visit):
    page = visit(url)
    page.goto("/datasheet/?d=W45x2x21x9g")
    (sheet,) = PdfReader(io.BytesIO(page.pdf(format="A4"))).pages
    assert ("48.818" in sheet.extract_text(), "Apply" in sheet.extract_text()) == (True, False)
