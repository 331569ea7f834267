"""Flag values from `STREAMGEN_*` variables and a TOML file. Flags win, then variables."""

import os
import re
from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError, Namespace, _AppendAction
from collections.abc import Callable, Sequence
from pathlib import Path

from streamgen.cli.arguments import path
from streamgen.errors import InputError
from streamgen.logic.read.encodings import decode

_TRUTH = dict.fromkeys(("1", "true", "yes", "on"), True) | dict.fromkeys(
    ("0", "false", "no", "off"), False
)


def flags_of(parser: ArgumentParser) -> dict[str, Action]:
    """The flags that can be configured, by their long names without the dashes."""
    return {
        action.dest.replace("_", "-"): action
        for action in parser._actions
        if action.option_strings and action.dest not in ("help", "config")
    }


def parse_arguments(
    parser: ArgumentParser, argv: Sequence[str], is_known: Callable[[str], bool]
) -> Namespace:
    """Parse `argv`, and fill in the flags that it leaves out.

    One file serves every command, so a key is refused only if `is_known` denies it too.
    `origins` tells of each flag that was filled in whether a "file" or a "variable" did it.
    """
    parser.add_argument(
        "--config",
        type=path,
        default=os.environ.get("STREAMGEN_CONFIG") or None,
        metavar="FILE.toml",
        help="read flag values from this file; STREAMGEN_* variables and flags override it",
    )
    flags = flags_of(parser)
    origins: dict[str, str] = {}
    parser.set_defaults(origins=origins)
    args = parser.parse_args(argv)
    values: dict[str, tuple[str, object]] = {}
    if args.config:
        for key, value in _read_toml(args.config).items():
            name = key.replace("_", "-")
            if name in flags:
                values[name] = f"{args.config}: {key}", value
            elif not is_known(name):
                raise InputError(f"{args.config}: no command has a flag --{name}")
    for name, action in flags.items():
        variable = f"STREAMGEN_{action.dest.upper()}"
        if text := os.environ.get(variable):
            values[name] = variable, _items(text) if isinstance(action, _AppendAction) else text
    if not values:
        return args

    # Without defaults, a second pass shows which of these flags were really given.
    for name in values:
        flags[name].default = SUPPRESS
    args = parser.parse_args(argv)
    for name, (source, value) in values.items():
        action = flags[name]
        if not hasattr(args, action.dest):
            origins[name] = "variable" if source == f"STREAMGEN_{action.dest.upper()}" else "file"
            try:
                setattr(args, action.dest, _convert(action, value))
            except (ArgumentTypeError, ValueError) as error:
                raise InputError(f"{source} (--{name}): {error}") from None
    return args


def _items(text: str) -> list[str]:
    """Split at commas, but not those within a `name=value`, as in `P=4,1,Q=2`."""
    return re.split(r",(?=[^,]*=)" if "=" in text else ",", text)


def _read_toml(file: Path) -> dict[str, object]:
    import tomllib

    try:
        text = decode(file.read_bytes())
    except OSError as error:
        raise InputError(f"--config: cannot read {file}: {error.strerror}") from None
    for number, line in enumerate(text.split("\n"), 1):
        # As in a file of sentences, a byte of a legacy code page is harmless in a comment.
        if "\ufffd" in re.sub(r"""("(?:\\.|[^"\\])*"|'[^']*')|#.*""", r"\1", line):
            raise InputError(f"--config: {file} is not UTF-8 (line {number}); save it as UTF-8")
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"--config: {file} is not TOML: {error}") from None


def _convert(action: Action, value: object) -> object:
    if isinstance(action, _AppendAction):
        items = value if isinstance(value, list) else [value]
        return [_convert_one(action, item) for item in items]
    return _convert_one(action, value)


def _convert_one(action: Action, value: object) -> object:
    if isinstance(value, list | dict):
        raise ArgumentTypeError("expected a single value")
    text = str(value).strip()
    if action.nargs == 0:
        if text.lower() not in _TRUTH:
            raise ArgumentTypeError(f"expected true or false, got {text!r}")
        return _TRUTH[text.lower()]
    converted = action.type(text) if callable(action.type) else text
    if action.choices is not None and converted not in action.choices:
        raise ArgumentTypeError(f"expected one of {', '.join(action.choices)}, got {text!r}")
    return converted
