"""The Python files of users' games and agents: noticing a change, and carrying them elsewhere."""

import ast
import hashlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from ..compiled import cache
from ..errors import cannot
from ..files.storage import write_whole
from ..plugins.registry import parse_spec


def digests(specs: Iterable[str]) -> dict[str, str]:
    """Of each file that the specifications name, and of the neighbours that those import."""
    pending = [Path(parts.path) for parts in map(parse_spec, specs) if parts.path]
    found: dict[str, str] = {}
    while pending:
        if str(path := pending.pop()) not in found:
            try:
                source = path.read_bytes()
            except OSError as error:
                raise cannot("read", path, error) from None
            found[str(path)] = hashlib.sha256(source).hexdigest()
            neighbours = (path.with_name(f"{name}.py") for name in _imports(source))
            pending += filter(Path.is_file, neighbours)
    return dict(sorted(found.items()))


def _imports(source: bytes) -> list[str]:
    names = []
    with suppress(SyntaxError, ValueError):  # Such an agent forfeits its games, with the reason.
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and node.module:
                names.append(node.module)
    return names


def unpack(sources: Mapping[str, bytes]) -> dict[str, str]:
    """Write another machine's files here, neighbours still together. Returns their new paths."""
    version, moved = hashlib.sha256(repr(sorted(sources.items())).encode()).hexdigest(), {}
    for path, source in sources.items():
        original = PureWindowsPath(path)  # It reads either kind of slash.
        folder = hashlib.sha256(f"{version} {original.parent}".encode()).hexdigest()[:20]
        here = cache.folder().resolve() / "sources" / folder / original.name
        if not here.exists():
            write_whole(here, source)
        moved[path] = str(here)
    return moved
