"""Turns the types and signatures in rustdoc's JSON back into Rust."""

from collections.abc import Iterable
from typing import Any

Json = Any


def tagged(value: Json) -> tuple[str, Json]:
    """The variant and the contents of one of rustdoc's enums."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def angled(parts: Iterable[str]) -> str:
    joined = ", ".join(parts)
    return f"<{joined}>" if joined else ""


class Syntax:
    """Spells the crate's types by their public paths, so that moving a definition changes nothing.

    Other types get their bare names, because the modules of `std` differ between its versions. The
    names of parameters are left out, since no caller depends on them.
    """

    def __init__(self, public_paths: dict[int, str]) -> None:
        self.public_paths = public_paths

    def type(self, value: Json) -> str:
        kind, inner = tagged(value)
        match kind:
            case "primitive" | "generic":
                return str(inner)
            case "resolved_path":
                return self.path(inner)
            case "tuple":
                return f"({', '.join(map(self.type, inner))})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime = "" if inner["lifetime"] in (None, "'_") else f"{inner['lifetime']} "
                return f"&{lifetime}{'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "raw_pointer":
                return f"*{'mut' if inner['is_mutable'] else 'const'} {self.type(inner['type'])}"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                traits = sorted(self.path(bound["trait"]) for bound in inner["traits"])
                return "dyn " + " + ".join(filter(None, [*traits, inner["lifetime"]]))
            case "function_pointer":
                return f"fn{self.signature(inner['sig'])}"
            case "qualified_path":
                return f"{self.type(inner['self_type'])}::{inner['name']}"
        raise NotImplementedError(f"add the kind of type `{kind}` to {__file__}")

    def path(self, path: Json) -> str:
        name = self.public_paths.get(path["id"], path["path"].rpartition("::")[2])
        if not path["args"]:
            return name
        kind, arguments = tagged(path["args"])
        if kind == "parenthesized":
            return name + self.call(arguments["inputs"], arguments["output"])
        given = [self.argument(argument) for argument in arguments["args"]]
        given += [self.constraint(constraint) for constraint in arguments["constraints"]]
        # An elided lifetime may or may not be written out.
        return name + angled(argument for argument in given if argument != "'_")

    def argument(self, argument: Json) -> str:
        kind, inner = tagged(argument)
        if kind == "type":
            return self.type(inner)
        return str(inner["expr"] if kind == "const" else inner)

    def constraint(self, constraint: Json) -> str:
        kind, inner = tagged(constraint["binding"])
        if kind == "equality":
            return f"{constraint['name']} = {self.type(inner['type'])}"
        return f"{constraint['name']}: {self.bounds(inner)}"

    def bounds(self, bounds: Json) -> str:
        return " + ".join(sorted(map(self.bound, bounds)))

    def bound(self, bound: Json) -> str:
        kind, inner = tagged(bound)
        if kind == "trait_bound":
            return ("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"])
        if kind == "use":
            return f"use<{', '.join(tagged(captured)[1] for captured in inner)}>"
        return str(inner)

    def call(self, inputs: Iterable[Json], output: Json) -> str:
        result = f" -> {self.type(output)}" if output else ""
        return f"({', '.join(map(self.type, inputs))}){result}"

    def signature(self, signature: Json) -> str:
        return self.call((type for _, type in signature["inputs"]), signature["output"])

    def generics(self, generics: Json) -> tuple[str, str]:
        """The parameters, and a `where` clause with all bounds, wherever they were written."""
        names = []
        clauses = []
        for parameter in generics["params"]:
            kind, inner = tagged(parameter["kind"])
            if inner.get("is_synthetic"):
                continue
            names.append(parameter["name"])
            if kind == "type":
                clauses += [f"{names[-1]}: {self.bound(bound)}" for bound in inner["bounds"]]
            elif kind == "lifetime":
                clauses += [f"{names[-1]}: {other}" for other in inner["outlives"]]
        for predicate in generics["where_predicates"]:
            kind, inner = tagged(predicate)
            if kind == "bound_predicate":
                subject = self.type(inner["type"])
                clauses += [f"{subject}: {self.bound(bound)}" for bound in inner["bounds"]]
            else:
                clauses += [f"{inner['lifetime']}: {other}" for other in inner["outlives"]]
        return angled(names), f" where {', '.join(sorted(clauses))}" if clauses else ""
