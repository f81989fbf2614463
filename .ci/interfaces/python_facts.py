"""The facts about the Python package's public interface, which is the names in its `__all__`.

They are read from the source, so the package does not have to be built or imported.
"""

import ast
from collections.abc import Iterator
from pathlib import Path


def python_facts(folder: Path) -> set[str]:
    package = Package(folder)
    facts: set[str] = set()
    for name in package.public_names:
        module, definition = package.find("__init__", name)
        if isinstance(definition, ast.FunctionDef):
            facts.add(f"umst.{name} is a function")
            facts.update(package.parameters(f"umst.{name}", module, definition.args, skip=0))
        elif isinstance(definition, ast.ClassDef):
            facts.update(package.describe_class(f"umst.{name}", module, definition))
        elif definition is not None:
            facts.add(f"umst.{name} is a value")
    return facts


def is_public(name: str) -> bool:
    return not name.startswith("_") or name.endswith("__")


def assigned_name(statement: ast.stmt) -> str | None:
    match statement:
        case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
            return name
    return None


class Package:
    def __init__(self, folder: Path) -> None:
        self.modules = {path.stem: ast.parse(path.read_text()) for path in folder.glob("*.py")}
        _, listed = self.find("__init__", "__all__")
        assert isinstance(listed, ast.expr), f"{folder}/__init__.py has no __all__"
        self.public_names: list[str] = [*ast.literal_eval(listed), "__version__"]

    def find(self, module: str, name: str) -> tuple[str, ast.AST | None]:
        """The module that defines a name, and the function, class or value that it stands for.

        It follows imports within the package, and finds `None` for a name from outside.
        """
        for statement in reversed(self.modules[module].body):
            match statement:
                case ast.FunctionDef() | ast.ClassDef() if statement.name == name:
                    return module, statement
                case ast.Assign() | ast.AnnAssign() if assigned_name(statement) == name:
                    return module, statement.value
                case ast.ImportFrom(level=1, module=str(source)) if source in self.modules:
                    for alias in statement.names:
                        if (alias.asname or alias.name) == name:
                            return self.find(source, alias.name)
        return module, None

    def resolve(self, module: str, value: ast.expr) -> ast.expr:
        """Replaces the name of a constant by its value, so that a change to it is noticed."""
        if isinstance(value, ast.Name):
            module, definition = self.find(module, value.id)
            if isinstance(definition, ast.expr):
                return self.resolve(module, definition)
        return value

    def parameters(self, path: str, module: str, listed: ast.arguments, skip: int) -> Iterator[str]:
        """The facts about a function's parameters, without the first `skip`, such as `self`."""
        positional = [*listed.posonlyargs, *listed.args]
        defaults = [None] * (len(positional) - len(listed.defaults)) + listed.defaults
        everything = zip(positional + listed.kwonlyargs, defaults + listed.kw_defaults, strict=True)
        required = []
        for position, (parameter, default) in enumerate(list(everything)[skip:]):
            if parameter in positional:
                yield f"{path} takes {parameter.arg} at position {position}"
            if parameter not in listed.posonlyargs:
                yield f"{path} takes the keyword {parameter.arg}"
            if default is None:
                required.append(parameter.arg)
            else:
                value = ast.unparse(self.resolve(module, default))
                yield f"{path} has the default {parameter.arg}={value}"
        yield f"{path} needs exactly ({', '.join(required)})"
        if listed.vararg:
            yield f"{path} takes further positional arguments"
        if listed.kwarg:
            yield f"{path} takes further keywords"

    def ancestry(self, module: str, own: ast.ClassDef) -> Iterator[tuple[str, ast.ClassDef]]:
        """A class and its ancestors within the package, each with its module, the nearest first."""
        yield module, own
        for base in own.bases:
            base_module, definition = self.find(module, ast.unparse(base))
            if isinstance(definition, ast.ClassDef):
                yield from self.ancestry(base_module, definition)

    def describe_class(self, path: str, module: str, own: ast.ClassDef) -> Iterator[str]:
        yield f"{path} is a class"
        ancestry = list(self.ancestry(module, own))
        private = {ancestor.name for _, ancestor in ancestry} - set(self.public_names)
        bases = {ast.unparse(base) for _, ancestor in ancestry for base in ancestor.bases}
        yield from (f"{path} derives from {base}" for base in bases - private)
        overridden: set[str] = set()
        for defining_module, ancestor in ancestry:
            methods = [member for member in ancestor.body if isinstance(member, ast.FunctionDef)]
            for method in methods:
                if is_public(method.name) and method.name not in overridden:
                    yield from self.method(f"{path}.{method.name}", defining_module, method)
            overridden.update(method.name for method in methods)
            yield from self.attributes(path, defining_module, ancestor, bases)

    def method(self, path: str, module: str, method: ast.FunctionDef) -> Iterator[str]:
        decorators = {ast.unparse(decorator) for decorator in method.decorator_list}
        if decorators & {"property", "cached_property"}:
            yield f"{path} is an attribute"
        elif not any(decorator.endswith(".setter") for decorator in decorators):
            yield f"{path} is a method"
            skip = 0 if "staticmethod" in decorators else 1
            yield from self.parameters(path, module, method.args, skip)

    def attributes(
        self, path: str, module: str, own: ast.ClassDef, bases: set[str]
    ) -> Iterator[str]:
        """The attributes that a class declares, and those that its methods assign to `self`."""
        fields = [member for member in own.body if isinstance(member, ast.AnnAssign)]
        names = [assigned_name(member) for member in own.body]
        for node in ast.walk(own):
            match node:
                case ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                    names.append(name)
        yield from (f"{path}.{name} is an attribute" for name in names if name and is_public(name))
        for field in fields:
            match self.resolve(module, field.annotation):
                case ast.Subscript(value=ast.Name(id="Literal"), slice=ast.Tuple(elts=choices)):
                    key = assigned_name(field)
                    yield from (f"{path}.{key} may be {ast.unparse(one)}" for one in choices)
        if "NamedTuple" in bases:
            # A user may unpack it, so it cannot even gain a field.
            yield f"{path} is the tuple ({', '.join(str(assigned_name(one)) for one in fields)})"
