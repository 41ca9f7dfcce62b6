from django.apps import AppConfig
from django.conf import settings
from django.core.signals import request_started
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate, post_save, pre_migrate
from django.utils.translation import gettext_lazy as _


class CatalogConfig(AppConfig):
    name = "catalog"
    verbose_name = _("Catalog")

    def ready(self) -> None:
        from . import postgresql
        from .accounts import first_admin, lockout
        from .models import tally_triggers

        post_save.connect(first_admin.end_links, settings.AUTH_USER_MODEL)
        post_save.connect(lockout.unlock_on_new_password, settings.AUTH_USER_MODEL)
        connection_created.connect(postgresql.allow_kept_plans)
        request_started.connect(postgresql.trust_busy_connection)
        pre_migrate.connect(tally_triggers.drop_triggers, self)
        post_migrate.connect(tally_triggers.repair_tallies, self)
