"""XML read as a stream of elements, with no entities."""

from collections.abc import Mapping
from typing import NoReturn
from xml.parsers import expat

from ..errors import InputError
from . import limits
from .files import InputFile, reading
from .limits import IS_IT_RIGHT, LimitError, size_text

Attributes = Mapping[str, str]

_CHUNK_BYTES = 1 << 20


class XmlReader:
    """A streaming reader of XML. Subclasses are told of each element, by its name without a prefix."""

    def __init__(self) -> None:
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._text: list[str] = []
        self._depth = self._bytes_since_tag = 0

    @property
    def line(self) -> int:
        """The line that the parser has reached."""
        return self._parser.CurrentLineNumber

    def start(self, name: str, attributes: Attributes) -> None:
        """Handles an opening tag."""
        raise NotImplementedError

    def end(self, name: str, text: str) -> None:
        """Handles a closing tag, with the text since the tag before it."""
        raise NotImplementedError

    def read(self, file: InputFile) -> None:
        """Parses the whole file, calling `start` and `end` for each element."""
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
                if self._bytes_since_tag > limits.MOST_LINE_BYTES:
                    cause = (
                        f"a tag or its text is longer than the limit of {size_text(limits.MOST_LINE_BYTES)}."
                    )
                    raise LimitError(f"{cause} {IS_IT_RIGHT}", self.line)
                self._bytes_since_tag += len(data)

    def _on_start(self, name: str, attributes: Attributes) -> None:
        self._depth += 1
        if self._depth > limits.MOST_NESTING:
            cause = f"the XML is nested deeper than the limit of {limits.MOST_NESTING} levels."
            raise LimitError(f"{cause} {IS_IT_RIGHT}", self.line)
        self._bytes_since_tag = 0
        self._text.clear()
        self.start(name.rpartition(":")[2], attributes)

    def _on_end(self, name: str) -> None:
        self._depth -= 1
        self._bytes_since_tag = 0
        self.end(name.rpartition(":")[2], "".join(self._text))
        self._text.clear()

    def _refuse_entity(self, *_: object) -> NoReturn:
        raise InputError(
            "the XML declares an entity, which no search engine does. It was not read.", self.line
        )
