"""Takes out of the firmware's source what would only fill the chip's heap.

MicroPython keeps every distinct name in the heap for good, and mpy-cross shortens none. So before
compiling, typing blocks go, private integer constants become their values, and private names and
argument names are replaced by a few short ones that all modules share. A name is left alone if
anything could reach it another way. Of the public names, only the screens' constants change.
"""

import ast
from collections.abc import Iterable, Mapping, Sequence

from crushgauge.device.flash_bundle import bundle

_ARITHMETIC = (ast.Expression, ast.Constant, ast.BinOp, ast.UnaryOp, ast.operator, ast.unaryop)
_SCREENS = "ui/"
_SCOPES = (ast.FunctionDef, ast.Lambda, ast.ClassDef)


def compact(
    sources: Mapping[str, str], root: str = "", bundles: Mapping[str, Sequence[str]] | None = None
) -> dict[str, str]:
    """`sources` must be the whole of the package `root`. Raises SyntaxError."""
    trees = {path: ast.parse(source, path) for path, source in sources.items()}
    for tree in trees.values():
        tree.body = [statement for statement in tree.body if not _is_for_typing(statement)]
    reachable = {name for tree in trees.values() for name in _reachable_names(tree)}
    for tree in trees.values():
        _fold_constants(tree, reachable)
    for family in _families(trees.values()):
        _shorten_private_names(family, reachable)
    for tree in trees.values():
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef):
                _shorten_arguments(node, reachable)
    _shorten_constants(trees)
    bundle(trees, root, bundles or {})
    for tree in trees.values():
        _unbracket_assignments(tree)
    return {path: ast.unparse(tree) for path, tree in trees.items()}


def _is_private(name: str) -> bool:
    return name.startswith("_") and not name.startswith("__") and name != "_"


def _is_for_typing(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.If):
        return ast.unparse(statement.test) == "TYPE_CHECKING" and not statement.orelse
    return isinstance(statement, ast.Assign) and ast.unparse(statement) == "TYPE_CHECKING = False"


def _reachable_names(tree: ast.Module) -> Iterable[str]:
    """Names that are imported, spelt in a string, given as keywords, or used on another object."""
    in_classes = {
        inner
        for node in ast.walk(tree)
        if isinstance(node, ast.ClassDef)
        for inner in ast.walk(node)
    }
    for node in ast.walk(tree):
        match node:
            case ast.Constant(str(name)) | ast.keyword(str(name)):
                yield name
            case ast.alias(name, other):
                yield from (name, other or name)
            case ast.Attribute(ast.Name("self")) if node in in_classes:
                pass
            case ast.Attribute(_, name):
                yield name
            case ast.Global(names) | ast.Nonlocal(names):
                yield from names
            case ast.ExceptHandler(_, str(name)):
                yield name


class _Substitute(ast.NodeTransformer):
    def __init__(self, values: dict[str, int]) -> None:
        self._values = values

    def visit_Name(self, node: ast.Name) -> ast.expr:
        if node.id not in self._values:
            return node
        # Parsed, so that a negative value gets its brackets where it needs them.
        return ast.parse(str(self._values[node.id]), mode="eval").body


def _fold_constants(tree: ast.Module, reachable: set[str]) -> None:
    bound = [
        node.arg if isinstance(node, ast.arg) else node.id
        for node in ast.walk(tree)
        if isinstance(node, ast.arg)
        or (isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load))
    ]
    values: dict[str, int] = {}
    substitute = _Substitute(values)
    for statement in list(tree.body):
        match statement:
            case ast.Assign([ast.Name(name)], value) if _is_private(name):
                formula = ast.Expression(substitute.visit(value))
                plain = all(isinstance(node, _ARITHMETIC) for node in ast.walk(formula))
                if plain and name not in reachable and bound.count(name) == 1:
                    result = eval(ast.unparse(formula))  # literals and operators only
                    if type(result) is int:
                        values[name] = result
                        tree.body.remove(statement)
    substitute.visit(tree)


def _families(trees: Iterable[ast.Module]) -> list[list[ast.Module]]:
    """Modules whose classes inherit from each other share `self`, and so must share their names."""
    families: list[tuple[set[str], list[ast.Module]]] = []
    modules = [
        (tree, [node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)])
        for tree in trees
    ]
    defined = {node.name for _, classes in modules for node in classes}
    for tree, classes in modules:
        bases = {ast.unparse(base).rpartition(".")[2] for node in classes for base in node.bases}
        names, members = {node.name for node in classes} | (bases & defined), [tree]
        for related in [family for family in families if family[0] & names]:
            families.remove(related)
            names, members = names | related[0], related[1] + members
        families.append((names, members))
    return [members for _, members in families]


def _shorten_private_names(family: list[ast.Module], reachable: set[str]) -> None:
    short: dict[str, str] = {}
    for node in (node for tree in family for node in ast.walk(tree)):
        for field in ("id", "attr", "arg", "name"):
            name = getattr(node, field, None)
            if isinstance(name, str) and _is_private(name) and name not in reachable:
                setattr(node, field, short.setdefault(name, f"_{len(short)}"))


def _shorten_constants(trees: Mapping[str, ast.Module]) -> None:
    """Capitals that the screens share, such as each text's name. One name stays one name."""
    inner = [tree for path, tree in trees.items() if path.startswith(_SCREENS)]
    defined = {
        target.id
        for tree in inner
        for statement in tree.body
        if isinstance(statement, ast.Assign)
        for target in statement.targets
        if isinstance(target, ast.Name) and target.id.isupper()
    }
    for tree in trees.values():
        for node in ast.walk(tree):
            if tree not in inner:
                defined -= {getattr(node, field, None) for field in ("id", "attr", "name")}
    short = {name: f"T{index}" for index, name in enumerate(sorted(defined))}
    for node in (node for tree in inner for node in ast.walk(tree)):
        for field in ("id", "attr", "name"):
            if getattr(node, field, None) in short:
                setattr(node, field, short[getattr(node, field)])


def _shorten_arguments(function: ast.FunctionDef, reachable: set[str]) -> None:
    body = [node for statement in function.body for node in ast.walk(statement)]
    if any(isinstance(node, _SCOPES) for node in body):
        return
    for index, argument in enumerate(function.args.args):
        if argument.arg != "self" and argument.arg not in reachable:
            for node in body:
                if isinstance(node, ast.Name) and node.id == argument.arg:
                    node.id = f"_a{index}"
            argument.arg = f"_a{index}"


def _unbracket_assignments(tree: ast.Module) -> None:
    """ast.unparse writes `a, b = (x, y)`, for which MicroPython would allocate a tuple."""
    for node in ast.walk(tree):
        match node:
            case ast.Assign([ast.Tuple()], ast.Tuple([_, _, *_] as values)):
                node.value = ast.Name(", ".join(map(ast.unparse, values)))
