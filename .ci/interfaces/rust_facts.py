"""The facts about the crate's public interface, from rustdoc. It leaves out hidden items."""

import json
import os
import subprocess
import time
import tomllib
from collections.abc import Iterator
from pathlib import Path

from rust_syntax import Json, Syntax, tagged

# The other auto traits are unstable, so no user can depend on them.
AUTO_TRAITS = {"Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"}


def rust_facts(project: Path) -> set[str]:
    always = set(Crate(document(project, "--no-default-features")).facts())
    by_default = set(Crate(document(project)).facts())
    features = tomllib.loads((project / "Cargo.toml").read_text())["features"]
    return (
        always
        | {f"{fact} (with the default features)" for fact in by_default - always}
        | {f"umst has the feature {name}" for name in features}
    )


def document(project: Path, *flags: str) -> Json:
    """Runs rustdoc on the library, and returns its JSON."""
    rustdoc = Path(__file__).resolve().with_name("rustdoc-json")
    # Cargo does not know of the JSON file. A new argument keeps it from skipping the run as fresh.
    unique = f"--cfg=run_{time.time_ns()}"
    command = ["cargo", "rustdoc", "--quiet", "--locked", "--lib", *flags, "--", unique]
    subprocess.run(command, cwd=project, env=os.environ | {"RUSTDOC": str(rustdoc)}, check=True)
    target = project / os.environ.get("CARGO_TARGET_DIR", "target")
    return json.loads((target / "doc" / "umst.json").read_text())


class Crate:
    def __init__(self, documentation: Json) -> None:
        self.index = documentation["index"]
        self.summaries = documentation["paths"]
        self.exports = list(self.exports_of(self.item(documentation["root"]), "umst"))
        # An item with several paths is spelled by its shortest.
        longest_first = sorted(self.exports, key=lambda export: (-len(export[0]), export[0]))
        self.public_paths = {item["id"]: path for path, item in longest_first}
        self.syntax = Syntax({id: path[len("umst::") :] for id, path in self.public_paths.items()})

    def item(self, id: int) -> Json:
        return self.index[str(id)]

    def exports_of(self, module: Json, prefix: str) -> Iterator[tuple[str, Json]]:
        """Each path by which a user can name an item, with that item."""
        for item in map(self.item, module["inner"]["module"]["items"]):
            name = item["name"]
            if use := item["inner"].get("use"):
                if str(use["id"]) not in self.index:
                    continue
                name = use["name"]
                item = self.item(use["id"])
                if use["is_glob"]:
                    yield from self.exports_of(item, prefix)
                    continue
            yield f"{prefix}::{name}", item
            if "module" in item["inner"]:
                yield from self.exports_of(item, f"{prefix}::{name}")

    def facts(self) -> Iterator[str]:
        for path, item in self.exports:
            yield from self.describe(path, item)

    def describe(self, path: str, item: Json) -> Iterator[str]:
        kind, inner = tagged(item["inner"])
        match kind:
            case "module":
                yield f"{path} is a module"
            case "function":
                yield from self.function(path, inner)
            case "constant" | "assoc_const" | "static":
                yield f"{path}: {self.syntax.type(inner['type'])}"
            case "struct_field":
                yield f"{path}: {self.syntax.type(inner)}"
            case "type_alias" | "assoc_type":
                yield f"{path} = {self.syntax.type(inner['type']) if inner['type'] else '_'}"
            case "variant":
                yield f"{path} is a variant"
                yield from self.fields(path, item, inner["kind"])
            case "struct":
                yield from self.data_type(path, "struct", inner)
                yield from self.fields(path, item, inner["kind"])
            case "enum":
                yield from self.data_type(path, "enum", inner)
                yield from self.variants(path, item, inner)
            case "trait":
                yield from self.trait(path, inner)
            case _:
                raise NotImplementedError(f"add the kind of item `{kind}` to {__file__}")

    def members(self, prefix: str, ids: list[int]) -> Iterator[str]:
        for member in map(self.item, ids):
            yield from self.describe(prefix + member["name"], member)

    def function(self, path: str, function: Json) -> Iterator[str]:
        parameters, clause = self.syntax.generics(function["generics"])
        header = function["header"]
        keyword = "unsafe " * header["is_unsafe"] + "async " * header["is_async"] + "fn"
        yield f"{path}: {keyword}{parameters}{self.syntax.signature(function['sig'])}{clause}"
        if header["is_const"]:
            yield f"{path} is const"

    def fields(self, path: str, item: Json, shape: Json) -> Iterator[str]:
        """The public fields. If a user can write all of them out, no other may be added."""
        kind, inner = tagged(shape)
        if inner is None:
            ids, has_private = [], False
        elif kind == "tuple":
            ids, has_private = [id for id in inner if id is not None], None in inner
        else:
            ids, has_private = inner["fields"], inner["has_stripped_fields"]
        yield from self.members(f"{path}.", ids)
        if not has_private and "non_exhaustive" not in item["attrs"]:
            yield f"{path} has exactly the fields {{{self.names(ids)}}}"

    def variants(self, path: str, item: Json, enum: Json) -> Iterator[str]:
        yield from self.members(f"{path}::", enum["variants"])
        if not enum["has_stripped_variants"] and "non_exhaustive" not in item["attrs"]:
            yield f"{path} has exactly the variants {{{self.names(enum['variants'])}}}"

    def trait(self, path: str, trait: Json) -> Iterator[str]:
        parameters, clause = self.syntax.generics(trait["generics"])
        supertraits = f": {self.syntax.bounds(trait['bounds'])}" if trait["bounds"] else ""
        yield f"{path} is a trait{parameters}{supertraits}{clause}"
        yield from self.members(f"{path}::", trait["items"])
        required = [id for id in trait["items"] if not has_default(self.item(id))]
        yield f"{path} needs exactly {{{self.names(required)}}} to be implemented"
        if trait["is_dyn_compatible"]:
            yield f"{path} is dyn compatible"
        for id in trait["implementations"]:
            yield from self.trait_impl(self.item(id)["inner"]["impl"])

    def data_type(self, path: str, keyword: str, definition: Json) -> Iterator[str]:
        parameters, clause = self.syntax.generics(definition["generics"])
        yield f"{path} is a type: {keyword}{parameters}{clause}"
        for id in definition["impls"]:
            block = self.item(id)["inner"]["impl"]
            if block["trait"] is None:
                # The bounds of the block are conditions of each of its methods.
                _, clause = self.syntax.generics(block["generics"])
                yield from (fact + clause for fact in self.members(f"{path}::", block["items"]))
            elif block["blanket_impl"] is None:
                yield from self.trait_impl(block)

    def trait_impl(self, block: Json) -> Iterator[str]:
        trait = self.syntax.path(block["trait"])
        is_unstable = block["is_synthetic"] and trait not in AUTO_TRAITS
        if block["is_negative"] or is_unstable or trait == "StructuralPartialEq":
            return
        if self.mentions_hidden_item([block["trait"], block["for"]]):
            return
        _, clause = self.syntax.generics(block["generics"])
        fact = f"{self.syntax.type(block['for'])} implements {trait}"
        yield fact + clause
        types = [id for id in block["items"] if "assoc_type" in self.item(id)["inner"]]
        yield from self.members(f"{fact} with ", types)

    def mentions_hidden_item(self, value: Json) -> bool:
        if isinstance(value, list):
            return any(map(self.mentions_hidden_item, value))
        if not isinstance(value, dict):
            return False
        if "id" in value and value["id"] not in self.public_paths:
            summary = self.summaries.get(str(value["id"]))
            if summary is None or summary["crate_id"] == 0:
                return True
        return self.mentions_hidden_item(list(value.values()))

    def names(self, ids: list[int]) -> str:
        return ", ".join(sorted(self.item(id)["name"] for id in ids))


def has_default(trait_item: Json) -> bool:
    kind, inner = tagged(trait_item["inner"])
    return bool(inner[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]])
