"""Flag values from `STREAMGEN_*` variables and a TOML file. Flags win, then variables."""

import os
import re
import sys
import unicodedata
from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError, Namespace, _AppendAction
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from streamgen.cli.arguments import add_value, path
from streamgen.errors import InputError
from streamgen.urls import masked

MAX_BYTES = 64_000
MAX_LINE = 4000
"""In characters. The time and memory that tomllib takes grow with the square of a dotted key."""


class MaskingParser(ArgumentParser):
    """A parser whose errors mask the password in any argument that they quote."""

    _given: Sequence[str] = ()

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        self._given = [*(sys.argv[1:] if args is None else args), self.get_default("config") or ""]
        return super().parse_known_args(args, namespace)

    def error(self, message: str) -> NoReturn:
        super().error(_without_passwords(message, self._given))


def _without_passwords(message: str, values: Iterable[str]) -> str:
    """Mask each of the values, whether the message quotes it plainly or as Python does."""
    for value in sorted(values, key=len, reverse=True):
        text = re.sub(r"^--[\w-]+=", "", value.strip())
        if (shown := masked(text)) != text:
            message = message.replace(repr(text)[1:-1], shown).replace(text, shown)
    return message


def flags_of(parser: ArgumentParser) -> dict[str, Action]:
    """Return the flags that can be configured, by their long names without the dashes."""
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
    meaning = "read flag values from this file; STREAMGEN_* variables and flags override it"
    add_value(parser, "--config FILE.toml", path, meaning)
    parser.set_defaults(config=os.environ.get("STREAMGEN_CONFIG") or None)
    flags = flags_of(parser)
    args = parser.parse_args(argv)
    values: dict[str, tuple[str, str, object]] = {}
    for key, value in (_read_toml(args.config) if args.config else {}).items():
        if (name := key.replace("_", "-")) in flags:
            values[name] = "file", f"{args.config}: {key}", value
        elif not is_known(name):
            raise InputError(f"{args.config}: no command has a flag --{name[:60]}")
    for name, action in flags.items():
        if text := os.environ.get(variable := f"STREAMGEN_{action.dest.upper()}"):
            value = _items(text) if isinstance(action, _AppendAction) else text
            values[name] = "variable", variable, value

    # Without defaults, a second pass shows which of these flags were really given.
    for name in values:
        flags[name].default = SUPPRESS
    args = parser.parse_args(argv, Namespace(origins={}))
    for name, (origin, source, value) in values.items():
        if not hasattr(args, (action := flags[name]).dest):
            args.origins[name] = origin
            given = value if isinstance(value, list) else [value]
            try:
                if isinstance(action, _AppendAction):
                    setattr(args, action.dest, [_convert(action, each) for each in given])
                else:
                    setattr(args, action.dest, _convert(action, value))
            except (ArgumentTypeError, ValueError) as error:
                reason = _without_passwords(str(error), map(str, given))
                raise InputError(f"{source} (--{name}): {reason}") from None
    return args


def _items(text: str) -> list[str]:
    """Split at commas, but not those within a `name=value`, as in `P=4,1,Q=2`."""
    return re.split(r",(?=[^,]*=)" if "=" in text else ",", text)


def _read_toml(file: Path) -> dict[str, object]:
    import tomllib

    from streamgen.logic.read.encodings import decode

    try:
        with file.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"--config: cannot read {file}: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"--config: {file} has over {MAX_BYTES:,} bytes; is it the right file?")
    text = decode(data)
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > MAX_LINE:
            raise InputError(f"--config: {file} has over {MAX_LINE:,} characters in line {number}")
        # As in a file of sentences, a byte of a legacy code page is harmless in a comment.
        if "\ufffd" in re.sub(r"""("(?:\\.|[^"\\])*"|'[^']*')|#.*""", r"\1", line):
            raise InputError(f"--config: {file} is not UTF-8 (line {number}); save it as UTF-8")
    try:
        return tomllib.loads(text)
    except ValueError as error:
        hint = _name_character(text, error)
        raise InputError(f"--config: {file} is not TOML: {error}{hint}") from None
    except RecursionError:
        raise InputError(f"--config: {file} nests its values too deeply") from None


def _name_character(text: str, error: ValueError) -> str:
    """Name the character at which parsing stopped, if it only looks like a space or a quote."""
    place = re.search(r"at line (\d+), column (\d+)", str(error))
    found = text.split("\n")[int(place[1]) - 1][int(place[2]) - 1 :][:1] if place else ""
    if found.isascii():
        return ""
    return f"; it has a {unicodedata.name(found, 'control character').lower()} there"


def _convert(action: Action, value: object) -> object:
    """Check and convert one value, as argparse would if it came after the flag."""
    if isinstance(value, list | dict):
        raise ArgumentTypeError("expected a single value")
    text = str(value).strip()
    if action.nargs == 0:
        from configparser import ConfigParser

        if text.lower() not in ConfigParser.BOOLEAN_STATES:
            raise ArgumentTypeError(f"expected true or false, got {text!r}")
        return ConfigParser.BOOLEAN_STATES[text.lower()]
    converted = action.type(text) if callable(action.type) else text
    if action.choices is not None and converted not in action.choices:
        raise ArgumentTypeError(f"expected one of {', '.join(action.choices)}, got {text!r}")
    return converted
