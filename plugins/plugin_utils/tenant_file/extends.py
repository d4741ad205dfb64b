"""tenant_extends: finding and reading a tenant's packages."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any, Callable

from ...module_utils.api.errors import InputError
from ...module_utils.edge.origins import origin_of, placed
from ...module_utils.tenant.description import EXTENDS
from .document import PACKAGE, Document
from .layer import Layer
from .values import Templating, Values


class Packages:
    """Reads the packages of one tenant. Their templates see what `given` returns."""

    def __init__(self, host: Templating, documents: dict[str, Document], given: Callable[[], Mapping[str, Any]]) -> None:
        self._host = host
        self._documents = documents
        self._given = given
        self._layers: dict[str, Layer] = {}  # by real path, from the one that all others beat

    def of(self, tenant: Layer, locate: Callable[[str], str]) -> list[Layer]:
        """Each comes after those that it extends. Raises InputError."""
        self._follow(tenant, locate, [tenant.document] if tenant.document else [])
        return list(self._layers.values())

    def _follow(self, layer: Layer, locate: Callable[[str], str], chain: list[Document]) -> None:
        origin = origin_of(layer.keys, EXTENDS)
        before = set(self._layers)
        for path in map(locate, _names(layer.keys.get(EXTENDS), origin)):
            real = os.path.realpath(path)
            paths = [os.path.realpath(document.path) for document in chain]
            if real in paths:
                circle = [document.name for document in chain[paths.index(real) :]]
                problem = f"The packages extend each other in a circle: {' -> '.join([*circle, circle[0]])}. Take one link out."
                raise InputError(placed(problem, origin))
            # A package that two others extend counts once, so that it does not undo what the first of them changed.
            if real not in self._layers:
                document = self._document(path, origin)
                package = Layer.read(Values(document, self._host, self._given), is_package=True)
                self._follow(package, package.beside, [*chain, document])
                self._layers[real] = package
            elif real not in before:
                self._layers[real] = self._layers.pop(real)

    def _document(self, path: str, origin: str | None) -> Document:
        if path not in self._documents:
            if not os.path.exists(path):
                where = "Its path starts from the folder of the file that names it."
                raise InputError(placed(f"The package {path} does not exist. {where}", origin))
            self._documents[path] = Document.read(path, self._host.loader, PACKAGE)
        return self._documents[path]


def _names(given: Any, origin: str | None) -> list[str]:
    names = [] if given is None else given if isinstance(given, list) else [given]
    if not all(isinstance(name, str) and name.strip() for name in names):
        raise InputError(placed(f"{EXTENDS} needs a list of paths, none of them blank.", origin))
    return names
