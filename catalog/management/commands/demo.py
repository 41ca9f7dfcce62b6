from typing import Any

from django.contrib.auth.models import Group, User
from django.core.management import CommandError
from django.db import transaction

from calculations import lookup, own

from ...curation import readings, workflow
from ...curation.equipment import save_equipment
from ...curation.own import save_own
from ...curation.parts import save_link, save_part
from ...loading.setup import is_current, set_up
from ...models import Action, Equipment, Link, Part, Spline
from ..base import CatalogCommand

REASON = "Sample data"
OWN_NAME = "DEMO pump spline"
OWN_SOURCE = "EXT 13T 16/32 30° FLAT ROOT SIDE FIT CLASS 5"
NO_SPLINE = "plain bore"
PARTS = (
    ("Input shaft", {"motor end": "W45x2x30x21x9g", "gear seat": "W 50x2x24x8f"}),
    ("Coupling hub", {"": "N 45 x 2 x 21 x 9H"}),
    ("Pinion", {"bore": "N50x2x24x9H"}),
    ("Pump shaft", {"drive end": "W 45x2x21x8f"}),
    ("Output shaft", {"": "EXT 24z×2.5m×30R×5f GB/T 3478.1-2008"}),
    ("Output flange", {"": "INT 24z×2.5m×30P×6H GB/T 3478.1-2008"}),
    ("Axle shaft", {"wheel end": "DIN 5480 - W 120 x 3 x 38 x 8f", "differential end": "W45x2x21x9g"}),
    ("Old lever", {"": "B 35x31 DIN 5482"}),
    ("Steering shaft", {"": "W 25x1,25x18"}),
    ("Sliding gear", {"": "8×46H7×50H10×9H9 GB/T 1144-2001"}),
    ("Pump coupling", {"": "INT 13T 16/32 30° flat root side fit class 5"}),
    ("Pump drive shaft", {"": OWN_NAME}),
    ("Gearbox shaft", {"": "Getriebewelle W45X2X21X9G DIN5480 42CrMo4 L=212"}),
    ("Spacer", {"": NO_SPLINE}),
)
APPROVED = ("W45x2x21x9g", "N45x2x21x9H", "W45x2x21x8f", "EXT 24z x 2.5m x 30R x 5f", "INT 24z x 2.5m x 30P x 6H")
PROPOSED = ("W50x2x24x8f", "N50x2x24x9H")
EQUIPMENT: tuple[dict[str, Any], ...] = (
    {"number": "DEMO-G1", "kind": "gauge", "designation": "W45x2x21x9g"},
    {"number": "DEMO-H1", "kind": "hob", "designation": "W45x2x21"},
    {"number": "DEMO-P1", "kind": "pin", "diameter": 4.5},
)


class Command(CatalogCommand):
    help = "Fill an empty catalog with sample parts, all numbered DEMO-…, and a few decisions."
    needs_setup = False

    def run(self, **options: Any) -> None:
        if not is_current():
            set_up()
        if Part.objects.exists() or Spline.objects.exists() or Equipment.objects.exists():
            raise CommandError("The catalog is not empty; sample data goes only into an empty one.")
        with transaction.atomic():
            engineer, curator = _sample_user("engineer"), _sample_user("curator")
            for number, (name, links) in enumerate(PARTS, 1):
                part = save_part(
                    Part(number=f"DEMO-{number:03}", revision="A", name=f"{name} (sample)"), engineer, REASON
                )
                for position, text in links.items():
                    save_link(Link(part=part, position=position, text=text), engineer, REASON)
            readings.settle({NO_SPLINE: None}, curator, REASON)
            definition = own.start_from(lookup(OWN_SOURCE)) | {"name": OWN_NAME, "drawing": "DEMO-012"}
            save_own(Spline(), own.checked(definition), engineer, REASON)
            splines = {text: workflow.propose(text, engineer, REASON) for text in (*APPROVED, *PROPOSED)}
            versions = [(splines[text].pk, splines[text].version) for text in APPROVED]
            successor, _, retired, *_ = (
                made.spline for made in workflow.decide(versions, Action.APPROVE, curator, REASON)
            )
            workflow.decide([(retired.pk, retired.version)], Action.DEPRECATE, curator, REASON, successor.pk)
            for values in EQUIPMENT:
                save_equipment(Equipment(), values | {"location": "Tool room (sample)"}, engineer, REASON)
        self.stdout.write(f"Added {len(PARTS)} sample parts.")


def _sample_user(role: str) -> User:
    """Somebody for the history to name. Without a password, nobody can sign in as this user."""
    user = User.objects.filter(username=f"demo-{role}").first() or User.objects.create_user(f"demo-{role}")
    user.groups.add(Group.objects.get(name=role))
    return user
