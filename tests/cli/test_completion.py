"""What Tab offers, asked for as each shell's script asks."""

import re
import subprocess
import sys
from typing import get_args

import pytest

from tests.cli.in_process import COMMANDS, WHOLE, is_flag, is_option, run
from tests.support import ROOT
from wheelhouse import events, open_files
from wheelhouse.amounts import SYSTEMS
from wheelhouse.cli import choices
from wheelhouse.i18n import languages
from wheelhouse.record import export
from wheelhouse.reports.trial import TITLES
from wheelhouse.simulators.scenario import scenario_names
from wheelhouse.tui.palettes import PALETTES
from wheelhouse.vessel.anchoring import AnchorType
from wheelhouse.vessel.sources import Protocol, Source

SHARED = {"--language": languages(), "--units": SYSTEMS, "--palette": PALETTES}
FILES = {"FILE", "FOLDER", "VESSEL", "CONDITION", "STATION", "CAPTURE", "READINGS", "LOG", "INPUT"}
LISTS_ITS_VALUES = re.compile(r": [\w-]+(, [\w-]+)* or [\w-]+\.")


def in_bash(line):
    words = f"wheelhouse {line}".split(" ")
    asked = {"COMP_WORDS": "\n".join(words), "COMP_CWORD": str(len(words) - 1)}
    code, printed, errors = run(_WHEELHOUSE_COMPLETE="complete_bash", **asked)
    assert (code, errors) == (0, "")
    return printed.split()


def leading_to(name, parameter):
    """A line on which this parameter's value comes next."""
    if is_option(parameter):
        return f"{name} {parameter.opts[0]} "
    return f"{name} " + "x " * [each for each in COMMANDS[name].params if not is_option(each)].index(parameter)


def test_commands_are_completed():
    assert set(in_bash("")) == set(WHOLE.commands)
    assert set(in_bash("rep")) == set(in_bash("--version rep")) == {"report", "replay"}


@pytest.mark.parametrize("name", WHOLE.commands)
def test_options_and_fixed_values_are_completed_and_files_are_left_to_the_shell(name):
    parameters = COMMANDS[name].params
    options = {option for each in parameters if is_option(each) for option in each.opts + each.secondary_opts}
    assert set(in_bash(f"{name} --")) == {*options, "--help"}
    for each in (each for each in parameters if not is_flag(each)):
        line = leading_to(name, each)
        if each.opts[0] in SHARED:
            assert in_bash(line) == list(SHARED[each.opts[0]])
        elif each.metavar in FILES:
            assert in_bash(f"{line}con") == []
        elif listed := LISTS_ITS_VALUES.search(each.help):
            assert in_bash(line) == re.split(", | or ", listed[0][2:-1])


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("demo ", scenario_names()),
        ("simulate ", scenario_names()),
        ("demo ./", []),
        ("trial ", TITLES),
        ("trial course", ["course-keeping", "course-change"]),
        ("trial stop --direction ", ["upstream", "downstream"]),
        ("export ", [*export._TABLES, "raw", "capture", "vessel"]),
        ("schema ", open_files.MODELS),
        ("log --kind lift --kind ", events.KINDS),
        ("anchors --type ", [kind.replace("_", "-") for kind in get_args(AnchorType)]),
        ("decode --protocol ", set(get_args(Protocol)) - {"modbus"}),
        ("decode --checksum ", get_args(Source.model_fields["checksum"].annotation)),
        ("anchors --length nonsense --units ft", ["ft-lb", "ft-ton"]),
    ],
)
def test_the_values_offered_are_those_that_the_command_takes(line, values):
    assert sorted(in_bash(line)) == sorted(values)


def test_the_dummy_zeros_offered_are_a_sources():
    offered = in_bash("decode --dummy-zeros ")
    assert [Source(name="x", tcp="x:1", dummy_zeros=word).dummy_zeros for word in offered] == [*choices.DUMMY_ZEROS]


def test_zsh_and_fish_get_values_and_files():
    def ask(shell, line, action=""):
        asked = {"_TYPER_COMPLETE_ARGS": f"wheelhouse {line}", "_TYPER_COMPLETE_FISH_ACTION": action}
        return run(_WHEELHOUSE_COMPLETE=f"complete_{shell}", **asked)

    assert '(("night"))' in ask("zsh", "view --palette n")[1]
    assert ask("zsh", "check con")[1] == "_files\n"
    assert ask("fish", "view --palette n", "get-args")[1] == "night\n"
    assert ask("fish", "check con", "is-args")[0] == 1


def test_the_installer_gets_a_script_that_falls_back_on_files():
    code, script, _ = run(_WHEELHOUSE_COMPLETE="source_bash")
    assert (code, "complete -o default -F _wheelhouse_completion wheelhouse" in script) == (0, True)


def test_completing_imports_nothing_heavy():
    """One process calls every completer, as Tab would."""
    program = """
import sys
from tests.cli.in_process import WHOLE, run
for name, command in WHOLE.commands.items():
    for line in (name, *(f"{name} {each.opts[0]}" for each in command.params if each._custom_shell_complete)):
        run(_WHEELHOUSE_COMPLETE="complete_bash", COMP_WORDS=f"wheelhouse {line}", COMP_CWORD=str(line.count(" ") + 2))
print(*sys.modules)
"""
    result = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert "wheelhouse.events" in result.stdout.split(), result.stderr
    assert set(result.stdout.split()) & {"numpy", "textual", "yaml", "babel", "jinja2", "wheelhouse.vessel"} == set()
