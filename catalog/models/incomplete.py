"""What links say that give the teeth of a spline, but not all of it."""

from typing import Any, Self

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calculations import Designation

from ..prepared import prepared
from ..resolution import Resolution, resolve
from .splines import Member


class IncompleteQuerySet(models.QuerySet["IncompleteSpline"]):
    def of_size(self, designation: Designation) -> Self:
        """Those that may turn out to be one of its members, in whatever tolerance."""
        members = (designation.member(kind) for kind in designation.kinds)
        either = (Q(size_designation=str(item.size), member__in=["", item.kinds[0].value]) for item in members)
        return self.filter(Q(*either, _connector=Q.OR))

    def listed_for(self, designation: Designation) -> list["IncompleteSpline"]:
        """`of_size`, without the cost of writing its query for the many sizes that have none."""
        sizes = {str(designation.member(kind).size) for kind in designation.kinds}
        return list(self.of_size(designation)) if any(map(_with_size, sizes)) else []

    def record_for(self, designation: Designation) -> "IncompleteSpline":
        return self.get_or_create(designation=str(designation), defaults=IncompleteSpline.describe(designation))[0]


@prepared
def _with_size(size: str) -> models.QuerySet[Any, Any]:
    return IncompleteSpline.objects.filter(size_designation=size).order_by().values_list("pk")


class IncompleteSpline(models.Model):
    """A size without a tolerance or a single member. It follows from the links' texts, and cannot be approved."""

    designation = models.CharField(_("Designation"), max_length=100, unique=True)
    member = models.CharField(_("Member"), max_length=10, choices=Member, blank=True)
    size_designation = models.CharField(_("Size"), max_length=80, db_index=True)
    mating_key = models.CharField(max_length=80, db_index=True)

    objects = IncompleteQuerySet.as_manager()

    class Meta:
        ordering = ["designation"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.designation

    @staticmethod
    def describe(designation: Designation) -> dict[str, Any]:
        member = designation.kinds[0].value if len(designation.kinds) == 1 else ""
        return {"member": member, "size_designation": str(designation.size), "mating_key": designation.mating_key}

    @property
    def resolution(self) -> Resolution:
        return resolve(self.designation)

    def is_completed_by(self, member: Designation) -> bool:
        return bool((incomplete := self.resolution.incomplete) and incomplete.is_completed_by(member))
