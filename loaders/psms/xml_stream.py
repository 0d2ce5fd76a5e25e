"""XML read as a stream of elements, with no entities."""

from collections.abc import Mapping
from typing import NoReturn
from xml.parsers import expat

from ..errors import InputError
from ..files import InputFile, reading

Attributes = Mapping[str, str]

_CHUNK_BYTES = 1 << 20


class XmlReader:
    """Subclasses hear of each element by its name without a prefix."""

    def __init__(self) -> None:
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._text: list[str] = []

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def start(self, name: str, attributes: Attributes) -> None:
        raise NotImplementedError

    def end(self, name: str, text: str) -> None:
        raise NotImplementedError

    def read(self, file: InputFile) -> None:
        parser = self._parser
        parser.StartElementHandler, parser.EndElementHandler = self._on_start, self._on_end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = self._refuse_entity
        with file.open() as stream:
            while True:
                with reading():
                    data = stream.read(_CHUNK_BYTES)
                try:
                    parser.Parse(data, not data)
                except expat.ExpatError as error:
                    cause = f"the XML is damaged or cut short: {expat.ErrorString(error.code)}."
                    raise InputError(cause, error.lineno) from None
                except KeyError as error:
                    cause = f"this element needs {error}, which it or the file lacks."
                    raise InputError(cause, self.line) from None
                except (LookupError, ValueError) as error:
                    raise InputError(f"the XML cannot be read: {error}.", self.line) from None
                if not data:
                    return

    def _on_start(self, name: str, attributes: Attributes) -> None:
        self._text.clear()
        self.start(name.rpartition(":")[2], attributes)

    def _on_end(self, name: str) -> None:
        self.end(name.rpartition(":")[2], "".join(self._text))
        self._text.clear()

    def _refuse_entity(self, *_: object) -> NoReturn:
        raise InputError(
            "the XML declares an entity, which no search engine does. It was not read.", self.line
        )
