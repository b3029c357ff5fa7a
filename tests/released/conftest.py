"""Holds the header, the Python package and the command to the facts that are recorded beside this."""

from pathlib import Path

import pytest


@pytest.fixture
def hold():
    def compare(name, facts):
        """Each fact is a line that stays true while the interface only grows."""
        record = Path(__file__).with_name(name)
        recorded, facts = set(record.read_text().splitlines()), set(facts)
        lost, new = sorted(recorded - facts), sorted(facts - recorded)
        changes = "\n".join([f"- {own}" for own in lost] + [f"+ {own}" for own in new])
        if lost:
            cause = f"Programs may rely on these lines of tests/released/{name}, which no longer hold"
            pytest.fail(
                f"{cause}. See docs/compatibility.md.\n{changes}", pytrace=False
            )
        if new:
            record.write_text("".join(f"{fact}\n" for fact in sorted(facts)))
            cause = f"The interface has grown, and tests/released/{name} now says so"
            pytest.fail(f"{cause}: commit it.\n{changes}", pytrace=False)

    return compare
