"""Joins the modules that never leave the heap into their packages' `__init__`.

On the chip each module costs about 250 bytes for its names, its path and its tables, and a string
over ten characters costs twice what a name does. The source keeps one job a file.
"""

import ast
import builtins
from collections.abc import Iterator, Mapping, Sequence

Trees = dict[str, ast.Module]

_LONGEST_INTERNED = 10  # by mpy-cross, of its own accord


def bundle(trees: Trees, root: str, bundles: Mapping[str, Sequence[str]]) -> None:
    """`bundles` names each folder's members, with those that others need first."""
    homes = {
        _dotted(root, folder, member): _dotted(root, folder)
        for folder, members in bundles.items()
        for member in members
    }
    # Members that are used as `from package import member`, and so must stay an attribute of it.
    aliased = {
        f"{node.module}.{alias.name}"
        for tree in trees.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    for node in (node for tree in trees.values() for node in ast.walk(tree)):
        if isinstance(node, ast.ImportFrom) and node.module in homes:
            node.module = homes[node.module]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            node.value = homes.get(node.value, node.value)
    for folder, members in bundles.items():
        prefix = f"{folder}/" if folder else ""
        parts = [trees.pop(f"{prefix}{member}.py") for member in members]
        aliases = [member for member in members if _dotted(root, folder, member) in aliased]
        inside = (path.removeprefix(prefix) for path in trees if path.startswith(prefix))
        children = {path.split("/")[0].removesuffix(".py") for path in inside}
        _join(trees[f"{prefix}__init__.py"], _dotted(root, folder), parts, aliases, children)


def _dotted(*parts: str) -> str:
    return ".".join(part for part in parts if part)


def _join(
    package: ast.Module, name: str, parts: list[ast.Module], aliases: list[str], children: set[str]
) -> None:
    if aliases:
        package.body += ast.parse(
            f"{' = '.join(aliases)} = __import__('sys').modules[__name__]"
        ).body
    meanings = dict.fromkeys([*aliases, *children, *vars(builtins)], "taken")
    for index, part in enumerate(parts):
        _set_private_names_apart(part, f"_m{index}")
        for statement in part.body:
            if isinstance(statement, ast.ImportFrom) and statement.module == name:
                if any(alias.asname for alias in statement.names):
                    raise SyntaxError(f"{name} cannot be joined: {ast.unparse(statement)}")
                statement.names = [alias for alias in statement.names if alias.name in children]
                if statement.names:
                    package.body.append(statement)
                continue
            for bound, meaning in _bindings(statement, index):
                if meanings.setdefault(bound, meaning) != meaning:
                    raise SyntaxError(f"{name} cannot be joined: {bound} has two meanings")
            package.body.append(statement)
    _intern_strings(package)


def _bindings(statement: ast.stmt, part: int) -> Iterator[tuple[str, str]]:
    """Each name that a top-level statement binds, and where it comes from."""
    if isinstance(statement, ast.Import | ast.ImportFrom):
        for alias in statement.names:
            yield alias.asname or alias.name, f"{getattr(statement, 'module', '')}.{alias.name}"
    elif isinstance(statement, ast.FunctionDef | ast.ClassDef):
        yield statement.name, str(part)
    else:
        for node in ast.walk(statement):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                yield node.id, str(part)


def _set_private_names_apart(part: ast.Module, mark: str) -> None:
    private = {
        name for statement in part.body for name, _ in _bindings(statement, 0) if name[0] == "_"
    }
    for statement in part.body:
        if isinstance(statement, ast.FunctionDef | ast.ClassDef) and statement.name in private:
            statement.name = mark + statement.name
    for node in ast.walk(part):
        if isinstance(node, ast.Name) and node.id in private:
            node.id = mark + node.id


def _intern_strings(tree: ast.Module) -> None:
    """The compiler stores a string as a name if it has already met that name, even in dead code."""
    texts = {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    names = sorted(
        text
        for text in texts
        if isinstance(text, str) and text.isidentifier() and len(text) > _LONGEST_INTERNED
    )
    if names:
        tree.body[:0] = ast.parse(f"if 0: {', '.join(names)}").body
