"""What makes pages quick must show nothing stale, and nothing of one user to another."""

import gzip
import re
from datetime import timedelta

import pytest
from django import forms
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import Permission, User
from django.contrib.sessions.models import Session
from django.forms.renderers import DjangoTemplates
from django.http import QueryDict
from django.template import Context, Engine, RequestContext, Template
from django.utils import timezone, translation
from pytest_django.asserts import assertHTMLEqual

from catalog.accounts.backend import Backend
from catalog.curation.parts import save_part
from catalog.filters import SizeFilter
from catalog.forms.rendering import Renderer
from catalog.models import ApiToken, Part, Size, StaleError
from catalog.prepared import prepared

W45 = "W45x2x21x9g"
GZIP = {"Accept-Encoding": "gzip"}


def test_a_prepared_query_takes_new_arguments_and_sees_new_rows(add_part):
    @prepared
    def numbered(numbers, active):
        return Part.objects.filter(number__in=numbers, active=active)

    first, second = add_part("A"), add_part("30001")
    assert [numbered(numbers, True) for numbers in (["A"], ["30001"], ["B", "A"], [])] == [
        [first],
        [second],
        [first],
        [],
    ]
    Part.objects.filter(pk=first.pk).update(active=False)
    assert (numbered(["A"], True), numbered(["A"], False)) == ([], [first])


def test_a_prepared_query_that_changes_its_argument_is_refused():
    with pytest.raises(TypeError, match="changes or drops"):
        prepared(lambda text: Part.objects.filter(number__contains=text))("A")
    with pytest.raises(TypeError, match="can find nothing"):
        prepared(lambda pk: Part.objects.filter(pk=pk * 10**20))(0)


def test_a_prepared_query_keeps_its_constants(add_part):
    @prepared
    def containing(name):
        return Part.objects.filter(number__contains="%s'%", name=name).values_list("number", "active")

    add_part("A%s'%", name="'%s"), add_part("As'", name="'%s"), add_part("B%s'%")
    # PostgreSQL settles on a plan at the sixth time.
    assert [containing("'%s") for _ in range(7)] == [[("A%s'%", True)]] * 7


def test_rights_that_come_with_the_user_are_djangos(users):
    users["viewer"].user_permissions.add(Permission.objects.get(codename="add_group"))
    for user in users.values():
        expected = ModelBackend().get_all_permissions(User.objects.get(pk=user.pk))
        by_token = ApiToken.objects.user_for(ApiToken.objects.issue(user, "test", 1))
        assert Backend().get_user(user.pk).get_all_permissions() == by_token.get_all_permissions() == expected


def test_a_refused_save_leaves_the_transaction_around_it_usable(add_part, users):
    old = add_part("A")
    save_part(Part.objects.get(), users["engineer"], "")
    for attempt in (old.save, lambda: save_part(old, users["engineer"], "")):
        with pytest.raises(StaleError):
            attempt()
        assert Part.objects.get().version == 2


@pytest.mark.parametrize("query", ["", "a=1", "a=1&b=%C3%A4+%26&b=&c%3D=%22%3C", "page=2"])
@pytest.mark.parametrize("changes", ["", "page=None", "a='x y/ü' page=3", "b=0"])
def test_addresses_are_written_as_django_writes_them(rf, query, changes):
    request, tag = rf.get(f"/?{query}"), f"{{% querystring {changes} %}}"
    ours, theirs = (each.from_string(tag).render(RequestContext(request)) for each in (Engine.get_default(), Engine()))
    assert ours == theirs


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize(
    "query", ["", "module=2,5&approved=on&standard=din5480", "teeth=%3Cb%3E&origin=x", "teeth=" + "x" * 300]
)
def test_kept_filter_fields_are_those_of_the_whole_form(language, query):
    data, sizes = QueryDict(query), Size.objects.all()
    with translation.override(language):
        assertHTMLEqual(SizeFilter.asked(data, sizes).fields_html(), str(SizeFilter(data, sizes).form))


@pytest.mark.parametrize("query", ["number=s-", "number=s-&active=true", "number=S-&q=s"])
@pytest.mark.parametrize(("offset", "limit"), [(0, 100), (0, 3), (1, 1), (2, 5), (3, 5), (9, 5)])
def test_the_count_of_a_list_is_the_same_on_every_page(client_of, add_part, query, offset, limit):
    for number in ("S-10", "T-1", "S-2", "S-1"):
        add_part(number)
    page = client_of("viewer").get(f"/api/v1/parts?{query}&offset={offset}&limit={limit}").json()
    assert page["count"] == 3
    assert [part["number"] for part in page["items"]] == ["S-1", "S-2", "S-10"][offset : offset + limit]


def test_many_parts_with_one_start_are_all_counted(client_of, load):
    load("part_number\n" + "".join(f"S-{number}\n" for number in range(102)))
    page = client_of("viewer").get("/api/v1/parts?number=S-&offset=100").json()
    assert (page["count"], [part["number"] for part in page["items"]]) == (102, ["S-100", "S-101"])


def test_a_kept_piece_sees_only_what_it_names():
    page = Template("{% kept a %}{{ a }}{{ secret }} {% translate 'Shaft' %}{% endkept %}")
    shown = [page.render(Context({"a": a, "secret": "x"})) for a in ("<1", "2", "<1")]
    with translation.override("de"):
        shown.append(page.render(Context({"a": "2"})))
    assert shown == ["&lt;1 Shaft", "2 Shaft", "&lt;1 Shaft", "2 Welle"]


def test_pages_follow_each_decision_and_each_reader_at_once(client_of, add_part, users, decide):
    spline = add_part("SECRET-1", W45).links.get().spline
    curator, visitor = client_of("curator"), client_of("anonymous")
    for action, status, queue in (
        ("propose", "Proposed", "1"),
        ("approve", "Approved", ""),
        ("deprecate", "Deprecated", ""),
    ):
        decide(spline, action)
        for url in (f"/datasheet/?d={W45}", "/parts/", "/splines/"):
            page = curator.get(url).text
            assert f">{status}</span>" in page
            assert "".join(re.findall(r'Review queue <span class="badge proposed">(\d+)', page)) == queue
        public = visitor.get(f"/datasheet/?d={W45}").text
        assert [
            word for word in ("SECRET-1", "curator", "Review queue", "Proposed", "Administration") if word in public
        ] == []


def test_lost_rights_and_an_expired_session_hold_at_once(client_of, users):
    client = client_of("viewer")
    assert client.get("/parts/").status_code == 200
    rights = list(users["viewer"].groups.get().permissions.all())
    users["viewer"].groups.clear()
    assert client.get("/parts/").status_code == 403
    users["viewer"].user_permissions.set(rights)
    assert client.get("/parts/").status_code == 200
    Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1))
    assert client.get("/parts/").status_code == 302


def test_a_session_of_an_earlier_release_stays_signed_in(client, users, settings):
    engine, settings.SESSION_ENGINE = settings.SESSION_ENGINE, "django.contrib.sessions.backends.db"
    client.force_login(users["viewer"], "django.contrib.auth.backends.ModelBackend")
    settings.SESSION_ENGINE = engine
    assert client.get("/parts/").status_code == 200


def test_fields_are_written_as_django_writes_them():
    class Sample(forms.Form):
        text = forms.CharField(max_length=9, widget=forms.TextInput({"placeholder": '"<'}))
        count = forms.IntegerField(required=False, disabled=True)
        ticked = forms.BooleanField()
        hidden = forms.CharField(widget=forms.HiddenInput)
        several = forms.MultipleChoiceField(choices=[("", "–"), ("<g", [("<a", "<A"), (1.5, 2)])])

    for data in (None, {"text": '"><b>' * 3, "ticked": "on", "hidden": "&", "several": ["<a"]}):
        for ours, theirs in zip(
            Sample(data, renderer=Renderer()), Sample(data, renderer=DjangoTemplates()), strict=True
        ):
            assertHTMLEqual(str(ours), str(theirs))


def test_answers_are_compressed_unless_they_may_hold_a_secret(client_of):
    client = client_of("viewer")
    for url in (f"/datasheet/?d={W45}", f"/api/v1/lookup?designation={W45}"):
        assert b"48.818" in gzip.decompress(client.get(url, headers=GZIP).content)
    plain = (
        client.get("/accounts/", headers=GZIP),
        client.post("/batch/", {"text": W45}, headers=GZIP),
        client.get(f"/datasheet/drawing/?d={W45}&format=pdf", headers=GZIP),
        client.get(f"/datasheet/?d={W45}"),
    )
    assert [(response.status_code, response.get("Content-Encoding")) for response in plain] == [(200, None)] * 4


def test_browsers_keep_a_static_file_only_under_the_address_of_its_content(client, settings):
    del settings.WHITENOISE_AUTOREFRESH
    address = re.search(r'href="(/static/catalog/layout\.css\?v=\w+)"', client.get("/").text)[1]
    kept, other, bare = (client.get(url, headers=GZIP) for url in (address, f"{address}0", address.partition("?")[0]))
    assert ["immutable" in response["Cache-Control"] for response in (kept, other, bare)] == [True, False, False]
    assert b"box-sizing" in gzip.decompress(kept.getvalue())
