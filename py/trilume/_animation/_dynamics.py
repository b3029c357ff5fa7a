"""Particles and springs, in float32."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._common import _arrays, _check, _solver_checks
from .._common._dataclass import brief_repr, set_fields
from .._common._options import Integrator
from .._common._types import Floats

_MAX_PARTICLES = 1 << 24


class Particles:
    """Point masses. Between steps, you may change `positions` and `velocities` or assign to them.

    A step replaces both arrays, so those that you kept from earlier frames stay as they were.

    Args:
        positions: Of shape (n, 3).
        velocities: Of the same shape, in units a second. By default they are at rest.
        masses: One for all, or one for each.
        pinned: The indices of those that stay wherever you put them.
    """

    positions: Floats
    velocities: Floats

    def __init__(
        self,
        positions: ArrayLike,
        velocities: ArrayLike | None = None,
        *,
        masses: ArrayLike = 1.0,
        pinned: ArrayLike = (),
    ) -> None:
        count = len(_arrays.numeric("positions", positions, (None, 3)))
        _check.integer("the count of positions", count, 1, _MAX_PARTICLES)
        self._masses = _solver_checks.amounts(
            "masses", masses, count, 1 / _solver_checks.LIMIT
        )
        pins = _arrays.numeric("pinned", pinned, (None,))[:, None]
        self._pinned = _arrays.indices("pinned", pins, (1,), count)
        if velocities is None:
            velocities = np.zeros((count, 3))
        self._update(self._checked(positions, velocities))

    def _checked(self, positions: object, velocities: object) -> list[Floats]:
        return [
            _solver_checks.floats("positions", positions, (len(self), 3)),
            _solver_checks.floats("velocities", velocities, (len(self), 3)),
        ]

    def _state(self) -> list[Floats]:
        return self._checked(self.positions, self.velocities)

    def _update(self, state: list[Floats]) -> None:
        self.positions, self.velocities = (own.reshape(-1, 3) for own in state)

    def __len__(self) -> int:
        return len(self._masses)

    def __repr__(self) -> str:
        return f"<Particles: {len(self):,}, {len(self._pinned):,} pinned>"


@dataclass(frozen=True, eq=False, repr=False)
class Springs:
    """Damped springs. Each number is one for all, or one for each; all are kept as arrays.

    Attributes:
        ends: The indices of their particles, of shape (m, 2).
        rest_lengths: The lengths at which they neither pull nor push.
        stiffness: The force for each unit past the rest length.
        damping: The force for each unit a second at which the length changes.
    """

    ends: ArrayLike
    rest_lengths: ArrayLike
    stiffness: ArrayLike
    damping: ArrayLike = 0.0

    def __post_init__(self) -> None:
        ends = _arrays.indices("ends", self.ends, (2,), _MAX_PARTICLES)
        if (ends[:, 0] == ends[:, 1]).any():
            raise ValueError("ends must be two different particles")
        set_fields(self, ends=ends)
        for name in ("rest_lengths", "stiffness", "damping"):
            checked = _solver_checks.amounts(name, getattr(self, name), len(ends))
            set_fields(self, **{name: checked})

    def __reduce__(self) -> tuple[object, ...]:
        # Unpickled arrays may be out of alignment, so they are checked and copied again.
        return Springs, (self.ends, self.rest_lengths, self.stiffness, self.damping)

    def __repr__(self) -> str:
        return f"<Springs: {np.size(self.stiffness):,}>"


@dataclass(frozen=True)
class Floor:
    """The plane y = `height`, which free particles stay above.

    Attributes:
        bounce: The fraction of its downward speed with which a particle comes back, from 0 to 1.
        friction: Coulomb's coefficient.
    """

    height: float = 0.0
    _: KW_ONLY
    bounce: float = 0.0
    friction: float = 0.0

    def __post_init__(self) -> None:
        limit = _solver_checks.LIMIT
        set_fields(
            self,
            height=_check.number("height", self.height, -limit, limit),
            bounce=_check.number("bounce", self.bounce, 0, 1),
            friction=_solver_checks.amount("friction", self.friction),
        )


@dataclass(frozen=True)
class Dynamics:
    """Gravity, air, springs and a floor, which move `Particles`.

    Attributes:
        integrator: "explicit-euler", "semi-implicit-euler", "implicit-euler", "midpoint" or "rk4".
            All but "implicit-euler" need steps shorter than about sqrt(mass / stiffness).
        gravity: The acceleration of every free particle.
        drag: The difference from the wind's velocity decays as exp(-drag t).
        wind: The velocity of the air.
        substeps: Each step is cut into this many.
        iterations: The most of implicit Euler's solver in each substep. Too few make stiff springs
            sluggish.
    """

    integrator: Integrator = "semi-implicit-euler"
    _: KW_ONLY
    gravity: ArrayLike = (0.0, -9.81, 0.0)
    drag: float = 0.0
    wind: ArrayLike = (0.0, 0.0, 0.0)
    springs: Springs | None = None
    floor: Floor | None = None
    substeps: int = 1
    iterations: int = 32

    __repr__ = brief_repr

    def __post_init__(self) -> None:
        _check.choice("integrator", self.integrator, Integrator)
        _check.optional(_check.instance, "springs", self.springs, Springs)
        _check.optional(_check.instance, "floor", self.floor, Floor)
        set_fields(
            self,
            gravity=_solver_checks.triple("gravity", self.gravity),
            drag=_solver_checks.amount("drag", self.drag),
            wind=_solver_checks.triple("wind", self.wind),
            substeps=_solver_checks.iterations("substeps", self.substeps),
            iterations=_solver_checks.iterations("iterations", self.iterations),
        )

    def step(self, particles: Particles, seconds: float) -> None:
        """Moves the particles on. If they would blow up, it raises ValueError and leaves them."""
        count = len(_check.instance("particles", particles, Particles))
        if self.springs and np.max(self.springs.ends, initial=0) >= count:
            raise ValueError(f"springs must join the {count} particles, and no others")
        state = _native.step_particles(
            self,
            particles._state(),
            _arrays.frozen(particles._masses, np.float32),
            _arrays.frozen(particles._pinned, np.uint32),
            _solver_checks.amount("seconds", seconds),
        )
        particles._update(state)


@dataclass(frozen=True)
class Fountain:
    """Launches particles in turn, so that each launch reuses the oldest.

    Attributes:
        origin: Where they start.
        velocity: Their mean velocity.
        spread: The radius of the ball that a random velocity is added from.
        seed: Each random velocity depends only on this and the launch's number.
    """

    origin: ArrayLike
    velocity: ArrayLike
    _: KW_ONLY
    spread: float = 0.0
    seed: int = 0

    def __post_init__(self) -> None:
        set_fields(
            self,
            origin=_solver_checks.triple("origin", self.origin),
            velocity=_solver_checks.triple("velocity", self.velocity),
            spread=_solver_checks.amount("spread", self.spread),
            seed=_check.integer("seed", self.seed, 0),
        )

    def launch(self, particles: Particles, launches: range) -> None:
        """Makes the launches with these numbers. Launch n takes particle n % len(particles)."""
        _check.instance("particles", particles, Particles)
        if _check.instance("launches", launches, range).step != 1:
            raise _check.wrong_value("launches", "a range with a step of 1", launches)
        start = _check.integer("launches", launches.start, 0)
        stop = _check.integer("launches", launches.stop, 0)
        particles._update(
            _native.launch_particles(self, particles._state(), start, stop)
        )
