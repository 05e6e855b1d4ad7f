"""Makes argparse and click report what their help leaves out. ../details.ts loads this and reads the report."""
import argparse
import json
import os
import pathlib
import sys

# A longer list of choices is a range of numbers.
MAX_CHOICES = 100


def value(choices, template):
    if choices is not None and len(choices) <= MAX_CHOICES:
        return {"suggestions": [str(getattr(choice, "name", choice)) for choice in choices], "template": None}
    return {"template": template} if template else {}


def argparse_details(parser):
    def value_of(action):
        is_path = action.type is pathlib.Path or type(action.type).__name__ == "FileType"
        return value(action.choices, "filepaths" if is_path else None)

    collecting = (argparse._AppendAction, argparse._AppendConstAction, argparse._CountAction)
    shown = [action for action in parser._actions if action.help != argparse.SUPPRESS]
    options = [
        {"name": action.option_strings, "isRepeatable": isinstance(action, collecting), "args": [value_of(action)]}
        for action in shown
        if action.option_strings
    ]
    return options, [value_of(action) for action in shown if not action.option_strings]


def click_details(command):
    def value_of(kind):
        template = "filepaths" if isinstance(kind, (click.File, click.Path)) else None
        return value(getattr(kind, "choices", None), template if getattr(kind, "file_okay", True) else "folders")

    def option_of(option):
        args = [value_of(kind) for kind in getattr(option.type, "types", [option.type] * option.nargs)]
        if getattr(option, "_flag_needs_value", False):
            args[0]["isOptional"] = True
        return {"name": option.opts, "isRepeatable": option.multiple or option.count, "args": args}

    options = [option_of(param) for param in command.params if isinstance(param, click.Option)]
    return options, [value_of(param.type) for param in command.params if isinstance(param, click.Argument)]


def report_with(owner, method, details):
    original = getattr(owner, method)

    def reporting(self, *args, **kwargs):
        try:
            options, positionals = details(self)
            print("\nghostline-details", json.dumps({"options": options, "args": positionals}), file=sys.stderr)
        except Exception:
            pass  # Another version of the library: its help still serves.
        return original(self, *args, **kwargs)

    setattr(owner, method, reporting)


# This file hides any other of its name, such as the system's, which must still run.
sys.path[:] = [folder for folder in sys.path if folder != os.path.dirname(__file__)]
own = sys.modules.pop(__name__)
try:
    import sitecustomize
except ImportError:
    sys.modules[__name__] = own

report_with(argparse.ArgumentParser, "print_help", argparse_details)
try:
    import click

    report_with(click.Command, "get_help", click_details)
except Exception:
    pass  # The program does not use click.
