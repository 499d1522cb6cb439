"""A route for each subcommand of `refdata calc`, with that subcommand's own options."""

import shlex
from inspect import getdoc, signature
from typing import Annotated, Any, get_type_hints

import click
from pydantic import BeforeValidator, create_model

from refdata import calc
from refdata.numeric import tidy
from toolkit.cli.calc import command
from toolkit.service.queries import Query, about
from toolkit.service.routing import Route

_Several = BeforeValidator(lambda given: given if isinstance(given, list) else [given])


def _route(name: str, subcommand: click.Command) -> Route:
    function = getattr(calc, name.replace("-", "_"))
    options = {
        option.opts[0].lstrip("-").replace("-", "_"): option
        for option in subcommand.params
        if option.name != "output_format"
    }

    def answer(query: Query) -> object:
        context = click.Context(subcommand)
        arguments = {
            option.name: option.process_value(context, getattr(query, parameter))
            for parameter, option in options.items()
            if parameter in query.model_fields_set
        }
        return {field: _plain(value) for field, value in function(**arguments)._asdict().items()}

    answer.__name__ = function.__name__
    answer.__doc__ = (getdoc(function) or "").partition("\n\n>>>")[0]
    examples = _example(name, subcommand)
    fields: dict[str, Any] = {
        parameter: _field(option, examples.get(option.name))
        for parameter, option in options.items()
    }
    shape = create_model(f"{function.__name__}_query", __base__=Query, **fields)
    return Route(f"/v1/calc/{name}", answer, _model(function), shape=shape)


def _example(name: str, subcommand: click.Command) -> dict[Any, Any]:
    """The arguments of the first example in a subcommand's help."""
    line = (subcommand.help or "").partition(f"refdata calc {name} ")[2].partition("\n")[0]
    return subcommand.make_context(name, shlex.split(line)).params


def _field(option: click.Parameter, example: object) -> tuple[object, object]:
    default = ... if option.required else None
    description = getattr(option, "help", None) or "Give it once for each."
    if option.multiple or option.nargs != 1:
        return Annotated[list[str], _Several, about(description, example)], default or []
    return Annotated[str | None, about(description, example)], default


def _model(function: Any) -> object:
    """Of an object with the fields of the function's named tuple, which would be a JSON list."""
    result = signature(function).return_annotation
    fields: dict[str, Any] = {name: (kind, ...) for name, kind in get_type_hints(result).items()}
    return create_model(f"{function.__name__}_answer", **fields)


def _plain(value: Any) -> object:
    if isinstance(value, tuple):
        return [each.to_dict() if hasattr(each, "to_dict") else each for each in value]
    return tidy(value) if isinstance(value, float) else value


ROUTES = [_route(name, subcommand) for name, subcommand in command.commands.items()]
