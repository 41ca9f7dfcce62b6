"""What a connection has to carry, what it is made of, and how it runs."""

from dataclasses import dataclass

from ..errors import InputError
from ..messages import Message
from ..numeric import require_between, require_choice, require_length
from . import formulas, tables

LEAST_TORQUE, GREATEST_TORQUE = 0.001, 1e9
CHOICES = {
    "driver": {
        "uniform": Message("Uniform: electric motor, turbine"),
        "light_shock": Message("Light shocks: multi-cylinder engine"),
        "moderate_shock": Message("Moderate shocks: single-cylinder engine"),
    },
    "driven": {
        "uniform": Message("Uniform: belt conveyor, fan"),
        "moderate_shock": Message("Moderate shocks: machine tool, piston pump"),
        "heavy_shock": Message("Heavy shocks: press, rolling mill"),
    },
    "transverse_force": {
        "none": Message("None, torque only"),
        "small": Message("Small, on an accurate spline"),
        "large": Message("Large, or on a coarse spline"),
    },
    # From soft to hard.
    "treatment": {
        "untreated": Message("Not heat-treated"),
        "quenched_and_tempered": Message("Quenched and tempered"),
        "hardened": Message("Hardened"),
        "carburized_or_nitrided": Message("Carburized or nitrided"),
    },
}
# These only keep out slips, such as a value in another unit.
_PLAUSIBLE = {
    "torque": (LEAST_TORQUE, GREATEST_TORQUE),
    "power": (0.0001, 1e6),
    "speed": (0.001, 1e6),
    "bending_moment": (0, GREATEST_TORQUE),
    "yield_strength": (1, 5000),
    "tensile_strength": (1, 5000),
    "hardness_hb": (50, 700),
    **dict.fromkeys(("k1", "k2", "k3", "k4", "s_h", "s_f"), (1, 20)),
}
_HARDEST = 70


@dataclass(frozen=True, kw_only=True)
class Duty:
    """In N·m, kW, 1/min, mm and MPa. Making one raises `InputError` for values that cannot be calculated with.

    `length` is the engaged length, and `yield_strength` that of the surface layer. A condition that is None is taken
    at its worst, and a factor at the safe end of its range. With `wear_free`, long-term wear fails the design.

    >>> Duty(power=1500, speed=1250, length=32, yield_strength=835, tensile_strength=980).acting_torque
    11458.8
    """

    torque: float | None = None
    power: float | None = None
    speed: float | None = None
    length: float
    yield_strength: float
    tensile_strength: float
    bending_moment: float | None = None
    driver: str | None = None
    driven: str | None = None
    transverse_force: str | None = None
    run_in: bool = False
    treatment: str | None = None
    hardness_hrc: float | None = None
    hardness_hb: float | None = None
    wear_free: bool = False
    k1: float | None = None
    k2: float | None = None
    k3: float | None = None
    k4: float | None = None
    s_h: float | None = None
    s_f: float | None = None
    diameter_factor: float | None = None

    def __post_init__(self) -> None:
        for name, (low, high) in _PLAUSIBLE.items():
            if (value := getattr(self, name)) is not None:
                require_between(value, low, high, name)
        require_length(self.length, "length")
        for name, choices in CHOICES.items():
            if (choice := getattr(self, name)) is not None:
                require_choice(choice, list(choices), name)
        if self.diameter_factor is not None:
            listed = [row["min"] for row in tables.RANGES.rows if row["factor"] == "K"]
            require_between(self.diameter_factor, min(listed), max(listed), "diameter_factor")
        if self.yield_strength > self.tensile_strength:
            raise InputError(Message("The yield strength cannot be above the tensile strength."), "yield_strength")
        self._check_torque()
        self._check_hardness()

    @property
    def acting_torque(self) -> float:
        return self.torque or formulas.torque(self.power, self.speed)

    @property
    def hardness_scale(self) -> str:
        """The one in which the long-term table has this treatment."""
        return tables.LONG_TERM_WEAR.row(self.treatment)["hardness_scale"]

    @property
    def long_term_hardness(self) -> float | None:
        if self.treatment is None:
            return None
        return self.hardness_hb if self.hardness_scale == "HB" else self.hardness_hrc

    def _check_torque(self) -> None:
        if self.torque and (self.power or self.speed):
            problem = Message("Give the torque, or power and speed, but not both.")
            raise InputError(problem, "power" if self.power else "speed")
        if not self.torque and not (self.power and self.speed):
            missing = "speed" if self.power else "power" if self.speed else "torque"
            raise InputError(Message("Enter the torque, or power and speed."), missing)
        if not LEAST_TORQUE <= self.acting_torque <= GREATEST_TORQUE:
            problem = Message(
                "Power and speed must give a torque from %(low)s to %(high)s N·m.",
                low=LEAST_TORQUE,
                high=GREATEST_TORQUE,
            )
            raise InputError(problem, "power")

    def _check_hardness(self) -> None:
        if self.hardness_hrc is not None:
            softest = min(row["hrc"] for row in tables.WEAR.rows)
            if self.hardness_hrc < softest:
                raise InputError(
                    Message("The wear table starts at %(hardness)s HRC.", hardness=softest), "hardness_hrc"
                )
            require_between(self.hardness_hrc, softest, _HARDEST, "hardness_hrc")
        has_hardness = self.hardness_hrc or self.hardness_hb
        if self.treatment is None:
            if has_hardness or self.wear_free:
                raise InputError(Message("The wear checks need the treatment and the hardness."), "treatment")
            return
        scale = self.hardness_scale
        if self.hardness_hb and scale != "HB":
            raise InputError(Message("With this treatment, give the hardness in HRC alone."), "hardness_hb")
        if not has_hardness:
            raise InputError(Message("The wear checks need the treatment and the hardness."), "hardness_hrc")
        if self.wear_free and not self.long_term_hardness:
            raise InputError(Message("With this treatment, long-term wear needs the hardness in HB."), "hardness_hb")
