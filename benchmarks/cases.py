"""Seeded cases, no two alike."""

import random
from collections.abc import Iterator
from itertools import count

_GASES = ("Air", "Nitrogen", "Methane", "Hydrogen", "Carbon dioxide", "Ethylene")


def gas_case(chance: random.Random) -> dict[str, str]:
    """A fluid that CoolProp knows, so that the real-fluid check and its chart are calculated too."""
    return {
        "service": "gas",
        "fluid": chance.choice(_GASES),
        "mawp": f"{chance.uniform(30, 400):.1f} psig",
        "temperature": f"{chance.uniform(100, 400):.1f} degF",
        "flow": f"{chance.uniform(2000, 90_000):.0f} lb/h",
    }


def mixed_cases(seed: int) -> Iterator[dict[str, str]]:
    """In every ten: four gases, two each of steam and liquid, a line and a valve."""
    chance = random.Random(seed)
    for number in count():
        gas = gas_case(chance)
        plain = {name: gas[name] for name in ("mawp", "flow")}
        kinds = [
            *[gas] * 4,
            plain | {"service": "steam"},
            plain | {"service": "steam", "temperature": "700 degF"},
            plain | {"service": "liquid", "fluid": "Water", "temperature": "70 degF"},
            plain | {"service": "liquid", "specific_gravity": "0.9", "viscosity": f"{chance.uniform(1, 300):.0f} cP"},
            gas | {"method": "kr", "total_k": f"{chance.uniform(3, 20):.1f}"},
            gas | {"method": "combination"},
        ]
        yield {"tag": f"PSE-{number}", "scenario": "Blocked outlet", **kinds[number % 10]}
