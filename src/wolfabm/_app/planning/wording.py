"""The commands' messages, for a page that has menus where they have options."""

import re

from ..._core.wording import capital

_IN_A_SCENARIO = r" \(in a scenario, [^\n]*?(?:\[columns\]|\})\)"
_REWORDED = {
    r"^(?:In the options given|\S*(?:plan|base)\.toml(?:, line \d+)?): ": "",
    r"^population: ": "",
    r"\S*\binputs[/\\]": "",
    r'--ignore "[^\n]*? under ignore\)': "the boxes under 'Leave out'",
    r", as in --column \w+=\"[^\"]*\"": " in its menu",
    r'with --column (\w*ancestry)="[^"]*"': r"in the menu for '\1'",
    r"(?<=', name it )with --column \w+=\"[^\"]*\"": "in its menu",
    rf"Rename the column to ('\w+'), or name it with --column .*?{_IN_A_SCENARIO}": (
        r"Choose the column for \1 in its menu"
    ),
    rf"--(sheet|encoding) \".*?\"{_IN_A_SCENARIO}": r"the \1 menu",
    r'(?:go on with )?--column (\w+)= \(in a scenario, \w+ = ""\)': r"choose (none) for '\1'",
    r'(?:set |--column )(\w+)=""(?: instead)?': r"choose (none) for '\1'",
    rf'--column id=".*?" or --column id=".*?"{_IN_A_SCENARIO}': "the menu for 'id'",
    r" Or give each by its number, as in --column \S+": "",
    r'--column(?: \w+=(?:"[^"]*"|\w+))?': "the column menus",
    r", as with --set \S+(?=\.$)": "",
    r" \(--interval\)": ", unless you change Interval",
    r"(?<!\S)--(?=[a-z])": "",
}


def for_the_page(message: str) -> str:
    """The message without options, the page's own scenario file, or folders of the server."""
    for pattern, replacement in _REWORDED.items():
        message = re.sub(pattern, replacement, message)
    starts_with_a_name = re.match(r"\S+\.\w", message)
    return message if starts_with_a_name else capital(message)
