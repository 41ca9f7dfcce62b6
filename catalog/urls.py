from django.contrib import admin
from django.contrib.auth import views as auth
from django.urls import path, reverse_lazy
from django.views.i18n import set_language

from .accounts.sign_in import SignIn
from .api import api
from .views import (
    accounts,
    batch,
    capacity,
    datasheet,
    drawing,
    equipment,
    errors,
    fitting,
    gears,
    glossary,
    home,
    import_log,
    imports,
    measuring,
    own,
    part_steps,
    parts,
    printed,
    replacing,
    reports,
    search,
    sizes,
    splines,
    workbench,
)

handler400 = errors.bad_request
handler403 = errors.forbidden
handler404 = errors.not_found
handler500 = errors.server_error

change_password = auth.PasswordChangeView.as_view(
    template_name="accounts/password.html", success_url=reverse_lazy("account")
)

# Routes are tried in order, so the busiest come first.
urlpatterns = [
    path("api/v1/", api.urls),
    path("", home.home, name="home"),
    path("search/", search.results, name="search"),
    path("search/suggestions/", search.suggestions, name="suggestions"),
    path("datasheet/", datasheet.datasheet, name="datasheet"),
    path("datasheet/drawing/", drawing.drawing, name="drawing"),
    path("sizes/", sizes.sizes, name="sizes"),
    path("series/", sizes.series, name="series"),
    path("tolerances/", printed.tolerances, name="tolerances"),
    path("tables/", printed.tables, name="tables"),
    path("tables/<slug:slug>/", printed.table, name="table"),
    path("discrepancies/", printed.discrepancies, name="discrepancies"),
    path("glossary/", glossary.glossary, name="glossary"),
    path("splines/", splines.spline_list, name="splines"),
    path("splines/<int:pk>/", splines.spline, name="spline"),
    path("splines/own/new/", own.own_add, name="own_add"),
    path("splines/<int:pk>/edit/", own.own_edit, name="own_edit"),
    path("splines/propose/", splines.propose, name="propose"),
    path("splines/queue/", splines.queue, name="queue"),
    path("splines/decide/", splines.decide, name="decide"),
    path("parts/", parts.part_list, name="parts"),
    path("parts/new/", parts.part_add, name="part_add"),
    path("parts/<int:pk>/", parts.part, name="part"),
    path("parts/<int:pk>/edit/", parts.part_edit, name="part_edit"),
    path("parts/<int:pk>/revise/", part_steps.revise, name="part_revise"),
    path("parts/merge/", part_steps.merge, name="part_merge"),
    path("parts/deactivate/", part_steps.deactivate, name="part_deactivate"),
    path("parts/replace/", replacing.replace_page, name="replace"),
    path("reports/unapproved/", reports.unapproved, name="report_unapproved"),
    path("reports/unresolved/", workbench.open_groups, name="report_unresolved"),
    path("reports/unresolved/settle/", workbench.settle, name="settle"),
    path("readings/", workbench.reading_list, name="readings"),
    path("readings/take-back/", workbench.take_back, name="take_back"),
    path("reports/duplicates/", reports.duplicates, name="report_duplicates"),
    path("reports/sizes/", reports.sizes, name="report_sizes"),
    path("equipment/", equipment.equipment_list, name="equipment"),
    path("equipment/new/", equipment.add, name="equipment_add"),
    path("equipment/import/", equipment.upload, name="equipment_import"),
    path("equipment/<int:pk>/", equipment.item, name="equipment_item"),
    path("reports/gauges/", equipment.gaps, name="report_gauges"),
    path("imports/", imports.upload, name="imports"),
    path("imports/<int:pk>/", imports.status, name="import"),
    path("imports/<int:pk>/columns/", imports.columns, name="import_columns"),
    path("imports/log/<int:pk>/", import_log.run_page, name="import_run"),
    path("compare/", fitting.compare_page, name="compare"),
    path("mate/", fitting.mate_page, name="mate"),
    path("fits/", fitting.fits_page, name="fits"),
    path("inspect/", measuring.inspect_page, name="inspect"),
    path("identify/", measuring.identify_page, name="identify"),
    path("capacity/", capacity.capacity_page, name="capacity"),
    path("choose/", capacity.choose_page, name="choose"),
    path("batch/", batch.batch_page, name="batch"),
    path("gears/", gears.gears_page, name="gears"),
    path("accounts/", accounts.account, name="account"),
    path("accounts/login/", SignIn.as_view(), name="login"),
    path("accounts/logout/", auth.LogoutView.as_view(), name="logout"),
    path("accounts/password/", change_password, name="password"),
    path("accounts/tokens/<int:pk>/revoke/", accounts.revoke_token, name="revoke_token"),
    path("accounts/first-admin/<str:token>/", accounts.become_first_admin, name="first_admin"),
    path("accounts/sso/", accounts.sso_login, name="sso_login"),
    path("accounts/sso/callback/", accounts.sso_callback, name="sso_callback"),
    path("language/", set_language, name="set_language"),
    path("healthz", errors.healthz, name="healthz"),
    path("admin/", admin.site.urls),
]
