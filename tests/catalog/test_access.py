"""Every route against every role."""

import io
import json
import re
from datetime import timedelta

import pytest
from django.contrib import admin
from django.contrib.auth.models import User
from django.db import transaction
from django.test import Client
from django.urls import resolve
from django.utils import timezone

from calculations.own import define
from catalog import urls
from catalog.api import api
from catalog.curation import readings, workflow
from catalog.curation.equipment import save_equipment
from catalog.curation.own import save_own
from catalog.models import ApiToken, Decision, Equipment, ImportJob, ImportRun, Part, Spline

ROLES = ["anonymous", "nobody", "viewer", "engineer", "curator", "admin"]
# For the tests that call every route.
EVERY_ROLE = [pytest.param(role, marks=() if role in ("anonymous", "curator") else pytest.mark.slow) for role in ROLES]
D = "d=W45x2x21x9g"
A = "designation=W45x2x21x9g"
LOAD = "torque=50&length=40&yield_strength=835&tensile_strength=980"

# The least role that may use a route. {…} are records of the `records` fixture.
PAGES = {
    "anonymous": f"/ /search/?q=45 /search/suggestions/?q=45 /datasheet/?{D} /datasheet/drawing/?{D}&format=pdf "
    "/sizes/ /sizes/?export=csv /series/ /tolerances/ /tables/ /tables/din5480_fit_types/ /discrepancies/ /glossary/ "
    "/splines/ "
    "/splines/?export=xlsx /splines/{approved}/ /compare/ /mate/ /fits/ /inspect/ /identify/ /batch/ /gears/ "
    f"/capacity/?{D} /capacity/?{D}&{LOAD} /choose/ /choose/?{LOAD} "
    "/accounts/login/ /healthz /api/v1/docs /api/v1/openapi.json",
    "nobody": "/accounts/ /accounts/password/",
    "viewer": "/splines/{draft}/ /splines/queue/ /parts/ /parts/?export=csv /parts/?export=xlsx /parts/{part}/ "
    "/imports/log/{run}/ /imports/log/{run}/?export=csv "
    "/equipment/ /equipment/?export=csv /equipment/{gauge}/ /reports/gauges/ /reports/gauges/?export=xlsx "
    + " ".join(
        f"/reports/{name}/{query}"
        for name in ("unapproved", "unresolved", "duplicates", "sizes")
        for query in ("", "?export=csv")
    )
    + " /admin/",
    "engineer": "/splines/propose/ /splines/decide/?action=propose&spline={draft}:1 /parts/new/ /parts/{part}/edit/ "
    "/splines/own/new/ /splines/{own}/edit/ /imports/ /imports/{job}/ /imports/{job}/columns/ "
    "/parts/{part}/revise/ /parts/merge/?d=part:{part} /parts/deactivate/?d=part:{part} "
    "/parts/replace/?d=DIN+5480+-+W+45+x+2+x+21+x+8f /equipment/new/ /equipment/import/",
    "curator": "/splines/decide/?action=approve&spline={proposed}:2 /reports/unresolved/settle/?link={open} "
    "/readings/ /readings/take-back/?reading={reading}",
}
TESTED_ELSEWHERE = {"logout", "revoke_token", "first_admin", "sso_login", "sso_callback", "set_language"}
CALLS = [
    *(
        ("anonymous", "get", path, None)
        for path in (
            f"lookup?{A} pins?{A} drawing?{A} sizes discrepancies splines splines/{{approved}} compare?{A}&{A} "
            f"mate?hub=45x2x21 fits?{A}&least=0&greatest=0.1 inspect?{A} capacity?{A}&{LOAD} choose?{LOAD} "
            "identify?kind=external&teeth=21&tip_diameter=44.5 gears?module=2"
        ).split()
    ),
    ("anonymous", "post", "batch", {"designations": ["W45x2x21"]}),
    *(
        ("viewer", "get", path, None)
        for path in [
            "splines/{draft}",
            "decisions",
            "parts",
            "parts/{part}",
            "parts/{part}/history",
            "links",
            "links/{link}",
            "link-groups",
            "progress",
            "parts/{part}/revisions",
            "replacements?old_id={draft}&new_id={approved}",
            "equipment",
            "equipment/{gauge}",
            "equipment/{gauge}/history",
            f"equipment/stock?{A}",
            "equipment/ungauged",
            "imports",
            "imports/{run}",
            "imports/{run}/changes",
        ]
    ),
    ("engineer", "post", "splines", {"designation": "W50x2x24x8f"}),
    ("engineer", "post", "splines/own", {"name": "Other", "member": "internal"}),
    ("engineer", "patch", "splines/own/{own}", {"version": 1, "drawing": "D-1"}),
    ("engineer", "post", "decisions", {"spline_id": "{draft}", "version": 1, "action": "propose", "reason": "r"}),
    ("curator", "post", "decisions", {"spline_id": "{proposed}", "version": 2, "action": "approve", "reason": "r"}),
    (
        "curator",
        "post",
        "decisions/bulk",
        {"splines": [{"id": "{draft}", "version": 1}], "action": "approve", "reason": "r"},
    ),
    ("engineer", "post", "parts", {"number": "NEW"}),
    ("engineer", "patch", "parts/{part}", {"version": 2, "name": "x"}),
    ("engineer", "post", "links", {"part_id": "{part}", "text": "x"}),
    ("engineer", "patch", "links/{link}", {"version": 1, "position": "x"}),
    ("engineer", "delete", "links/{link}?version=1", None),
    ("engineer", "post", "parts/{part}/revisions", {"version": 2, "reason": "r"}),
    ("engineer", "post", "parts/{part}/merge", {"version": 2, "other": {"id": "{twin}", "version": 1}, "reason": "r"}),
    ("engineer", "post", "parts/active", {"parts": [{"id": "{part}", "version": 2}], "active": False, "reason": "r"}),
    (
        "engineer",
        "post",
        "replacements",
        {
            "new": {"id": "{approved}", "version": 3},
            "links": [{"link_id": "{link}", "part_version": 2}],
            "as_revisions": False,
            "reason": "r",
        },
    ),
    ("engineer", "post", "equipment", {"number": "P", "kind": "pin", "diameter": 4}),
    ("engineer", "patch", "equipment/{gauge}", {"version": 1, "location": "x"}),
    ("engineer", "get", "imports/{run}/undo", None),
    ("engineer", "post", "imports/{run}/undo", {"reason": "r"}),
    ("curator", "get", "readings", None),
    ("curator", "post", "readings", {"readings": [{"text": "odd", "designation": None}], "reason": "r"}),
    ("curator", "delete", "readings/{reading}?reason=r", None),
]


@pytest.fixture
def records(add_part, approve, users, load):
    load("part_number\nSECRET-79", "--user", "engineer")
    part = add_part("SECRET-77", "W45x2x21x8f", name="Hidden name")
    link = part.links.get()
    proposed = workflow.propose("W45x2x21x7h", users["engineer"], "confidential")
    gauge = {"number": "SECRET-80", "kind": "gauge", "designation": "W45x2x21x9g"}
    save_own(own := Spline(), define("Works 7", "external"), users["engineer"], "")
    return {
        "own": own.pk,
        "twin": Part.objects.get(number="SECRET-79").pk,
        "gauge": save_equipment(Equipment(), gauge, users["engineer"], "").pk,
        "run": ImportRun.objects.get().pk,
        "open": add_part("SECRET-78", "odd").links.get().pk,
        "reading": readings.settle({"settled": None}, users["curator"], "confidential").readings[0].pk,
        "part": part.pk,
        "link": link.pk,
        "draft": link.spline_id,
        "proposed": proposed.pk,
        "approved": approve("W45x2x21x9g").pk,
    }


def job_of(user):
    job = ImportJob.objects.create(user=user, file_name="a.csv", state="failed", layout={"encoding": "cp1252"})
    job.chunks.create(data=b"part_number\n1")
    return job.pk


def may(role, least):
    return ROLES.index(role) >= ROLES.index(least)


def test_the_lists_above_cover_every_route():
    def route(url):
        return resolve(re.sub(r"\{\w+\}", "1", url).split("?")[0])

    named = {pattern.name for pattern in urls.urlpatterns if hasattr(pattern, "name")}
    assert named - {route(url).url_name for group in PAGES.values() for url in group.split()} == TESTED_ELSEWHERE
    described = {(method, path) for path, methods in api.get_openapi_schema()["paths"].items() for method in methods}
    assert described == {
        (method, "/api/v1/" + re.sub(r"\{\w+\}", "{pk}", path).split("?")[0]) for _, method, path, _ in CALLS
    }


@pytest.mark.parametrize("role", EVERY_ROLE)
def test_pages(client_of, users, records, role):
    client, job = client_of(role), job_of(users.get(role, users["admin"]))
    for least, group in PAGES.items():
        for url in group.split():
            response = client.get(url.format(job=job, **records))
            assert response.status_code in ([200] if may(role, least) else [302, 403, 404]), url
            assert "default-src 'self'" in response["Content-Security-Policy"]


@pytest.mark.parametrize("role", ROLES[:3])
def test_forms_cannot_be_sent_without_the_role(client_of, records, role):
    before = list(Part.objects.values()), list(Spline.objects.values())
    data = {"number": "X", "seen_version": 2, "links-TOTAL_FORMS": 0, "links-INITIAL_FORMS": 0, "reason": "r"}
    data |= {"designation": "W50x2x24x8f", "action": "propose", "spline": f"{records['draft']}:1"}
    for url in PAGES["engineer"].split():
        assert client_of(role).post(url.format(job=1, **records), data).status_code in (302, 403)
    assert (list(Part.objects.values()), list(Spline.objects.values())) == before


@pytest.mark.parametrize("role", EVERY_ROLE)
def test_api_with_a_token(users, records, role):
    headers = {"Authorization": f"Bearer {ApiToken.objects.issue(users[role], 'test', 1)}"} if role in users else {}
    client = Client(enforce_csrf_checks=True, headers=headers)
    for least, method, path, body in CALLS:
        filled = re.sub(r"\{(\w+)\}", lambda name: str(records[name[1]]), json.dumps(body))
        with transaction.atomic():
            options = {"data": filled, "content_type": "application/json"} if body else {}
            status = getattr(client, method)("/api/v1/" + path.format(**records), **options).status_code
            transaction.set_rollback(True)
        assert status in ([200, 201, 204] if may(role, least) else [401, 403, 404]), (method, path)


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.sweep
def test_admin_pages(client_of, role):
    client = client_of(role)
    for model in admin.site._registry:
        name = model._meta.model_name
        private = model._meta.app_label != "catalog" or name == "apitoken"
        base = f"/admin/{model._meta.app_label}/{name}/"
        assert (client.get(base).status_code == 200) == may(role, "admin" if private else "viewer"), base
        if not private:
            assert (client.get(f"{base}add/").status_code == 200) == (
                name in ("part", "spline", "equipment") and may(role, "engineer")
            ), base


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.parametrize(
    ("action", "record", "least"),
    [
        ("propose", "draft", "engineer"),
        ("approve", "proposed", "curator"),
        ("reject", "proposed", "curator"),
        ("deprecate", "approved", "curator"),
    ],
)
def test_admin_decisions(client_of, records, approve, role, action, record, least):
    spline, successor = Spline.objects.get(pk=records[record]), approve("W50x2x24x8f")
    data = {"action": action, "_selected_action": spline.pk, "spline": f"{spline.pk}:{spline.version}"}
    client_of(role).post("/admin/catalog/spline/", data | {"reason": "in bulk", "successor": successor.pk})
    assert Decision.objects.filter(reason="in bulk").exists() == may(role, least)


@pytest.mark.parametrize("role", ROLES)
def test_admin_actions_on_parts_and_tokens(client_of, users, records, role):
    ApiToken.objects.issue(users["viewer"], "test", 1)
    client = client_of(role)
    client.post("/admin/catalog/part/", {"action": "deactivate", "_selected_action": records["part"]})
    client.post("/admin/catalog/apitoken/", {"action": "revoke", "_selected_action": ApiToken.objects.get().pk})
    assert (Part.objects.get(pk=records["part"]).active, ApiToken.objects.get().revoked) == (
        not may(role, "engineer"),
        role == "admin",
    )


@pytest.mark.parametrize("role", ROLES[:3])
@pytest.mark.parametrize(
    "url",
    [
        "/search/?q=secret",
        "/search/suggestions/?q=hidden",
        "/datasheet/?d=W45x2x21",
        "/identify/?kind=external&teeth=21&tip_diameter=44.5",
        "/api/v1/identify?kind=external&teeth=21&tip_diameter=44.5",
        "/compare/?d=part:{part}&d=W45x2x21x7h",
        "/splines/",
        "/splines/?export=csv",
        "/api/v1/splines",
    ],
)
def test_public_pages_show_parts_and_drafts_only_to_a_role(client_of, records, role, url):
    content = client_of(role).get(url.format(**records)).getvalue().decode()
    assert bool(re.search(r"SECRET-77|21 [x×] 8f", content)) == (role == "viewer")


def test_one_setting_closes_everything(client, client_of, records, settings):
    settings.PRIVATE = True
    for url in (*PAGES["anonymous"].split(), *(f"/api/v1/{path}" for _, _, path, _ in CALLS)):
        status = client.get(url.format(**records)).status_code
        assert status in ([200] if url in ("/accounts/login/", "/healthz") else [302, 401]), url
    assert client_of("nobody").get("/sizes/").status_code == 200


def test_an_import_belongs_to_its_user(client_of, users):
    assert client_of("curator").get(f"/imports/{job_of(users['engineer'])}/").status_code == 404


def test_token_is_shown_once_stored_hashed_and_can_be_revoked(client_of, client):
    owner = client_of("viewer")
    secret = owner.post("/accounts/", {"name": "ERP", "days": 30}).context["secret"]
    token = ApiToken.objects.get()
    assert secret not in owner.get("/accounts/").text + str(vars(token))

    def status():
        return client.get("/api/v1/parts", headers={"Authorization": f"Bearer {secret}"}).status_code

    assert client_of("curator").post(f"/accounts/tokens/{token.pk}/revoke/").status_code == 404
    assert status() == 200
    owner.post(f"/accounts/tokens/{token.pk}/revoke/")
    assert status() == 401


@pytest.mark.parametrize(
    "end",
    [
        lambda: ApiToken.objects.update(expires_at=timezone.now() - timedelta(seconds=1)),
        lambda: User.objects.update(is_active=False),
    ],
)
def test_token_ends_with_its_time_or_its_user(client, users, end):
    secret = ApiToken.objects.issue(users["viewer"], "test", 1)
    end()
    assert client.get("/api/v1/parts", headers={"Authorization": f"Bearer {secret}"}).status_code == 401


def test_api_write_by_session_needs_the_csrf_token(users):
    client = Client(enforce_csrf_checks=True)
    client.force_login(users["engineer"])
    assert client.post("/api/v1/parts", {"number": "X"}, content_type="application/json").status_code == 403


def test_upload_past_the_limit_is_refused_before_it_is_read(client_of):
    response = client_of("engineer").post("/imports/", {"file": io.BytesIO(b"x")}, CONTENT_LENGTH=str(300 * 1024**2))
    assert (response.status_code, "200 MB" in response.text) == (413, True)
