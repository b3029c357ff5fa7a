"""The package's `Literal` types are generated from the tables of names in Rust."""

from typing import get_args

import pytest
from trilume import _native
from trilume._common import _options

HEADER = '''"""The spellings of options. py/tests/test_options.py generates this from the Rust enums."""

from typing import Literal

'''


def test_the_types_are_current(pytestconfig: pytest.Config) -> None:
    tables = dict(_native.option_names())
    if tables != {name: list(get_args(vars(_options).get(name))) for name in tables}:
        lines = (f"{name} = Literal{values}\n" for name, values in tables.items())
        path = pytestconfig.rootpath / "py/trilume/_common/_options.py"
        path.write_text(HEADER + "".join(lines))
        pytest.fail(f"{path} was out of date, and has been made again: format it")
