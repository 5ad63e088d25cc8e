"""A file's JSON Schema as Markdown: one table of keys for each table of the file."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

WORDS = {"string": "text", "number": "number", "integer": "whole number", "boolean": "`true` or `false`"}
BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}


def escaped(text: str) -> str:
    """Plain text with `code`, made safe for one cell of a Markdown table."""
    parts = re.split(r"(`[^`]*`)", " ".join(text.split()))
    parts[::2] = [re.sub(r"([*<$\[\]])", r"\\\1", part) for part in parts[::2]]
    return "".join(parts).replace("|", r"\|")


def _slug(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _as_toml(value: object) -> str:
    return f"`{json.dumps(value, ensure_ascii=False)}`"


def _choices(schema: dict) -> list[dict]:
    """The forms that a value may take."""
    if nested := schema.get("anyOf") or schema.get("oneOf"):
        return [form for each in nested for form in _choices(each)]
    return [] if schema.get("type") == "null" else [schema]


@dataclass
class _Tables:
    """The tables met so far. One that stands in several places is described at the first."""

    definitions: dict[str, dict]
    headings: dict[str, str] = field(default_factory=dict)
    waiting: list[tuple[str, str, dict]] = field(default_factory=list)

    def value(self, schema: dict, path: str) -> str:
        """What a key takes, in words."""
        return " or ".join(dict.fromkeys(self._form(form, path) for form in _choices(schema)))

    def _form(self, form: dict, path: str) -> str:
        if "$ref" in form:
            return self._reference(form["$ref"].rpartition("/")[2], path)
        if "enum" in form or "const" in form:
            return ", ".join(map(_as_toml, form.get("enum") or [form["const"]]))
        if form.get("type") == "array":
            item = form.get("items") or next(iter(form.get("prefixItems", [])), {})
            return f"list of {_several(self.value(item, path))}" if item else "list"
        if form.get("type") == "object":
            each = form.get("additionalProperties")
            is_named = isinstance(each, dict)
            return f"{_several(self.value(each, f'{path}.NAME'))} by name" if is_named else "table"
        limits = ", ".join(f"{sign} {form[key]:g}" for key, sign in BOUNDS.items() if key in form)
        return f"{WORDS.get(form.get('type'), 'any value')} {limits}".strip()

    def _reference(self, name: str, path: str) -> str:
        forms = _choices(self.definitions[name])
        tables = [form for form in forms if "properties" in form]
        others = [self._form(form, path) for form in forms if "properties" not in form]
        if not tables:
            return " or ".join(others)
        if name not in self.headings:
            self.headings[name] = self._heading(path, tables[0])
            self.waiting.append((path, self.headings[name], _merged(tables)))
        variant = self.headings[name].partition(" ")[2]
        return " or ".join([*others, f"[{f'table {variant}'.strip()}](#{_slug(self.headings[name])})"])

    def _heading(self, path: str, table: dict) -> str:
        """Tables that share a place, such as the kinds of material, are told apart by their fixed key."""
        keys = table["properties"]
        tag = next((keys[key] for key in ("kind", "code") if key in table.get("required", ())), {})
        fixed = tag.get("enum") or ([tag["const"]] if "const" in tag else [])
        heading = f"{path} ({', '.join(fixed)})" if 0 < len(fixed) <= 2 else path
        while _slug(heading) in map(_slug, self.headings.values()):
            heading += " (another form)"
        return heading

    def rows(self, table: dict, path: str) -> Iterator[str]:
        yield f"{escaped(table.get('description', ''))}\n\n| Key | Value | Meaning |\n|---|---|---|"
        for key, schema in table["properties"].items():
            value = self.value(schema, f"{path}.{key}".lstrip("."))
            meaning = escaped(schema.get("description", ""))
            if key in table.get("required", ()):
                meaning += " **Required.**"
            elif schema.get("default") not in (None, [], {}, "") and not isinstance(schema["default"], dict):
                meaning += f" Default: {_as_toml(schema['default'])}."
            yield f"| `{key}` | {value} | {meaning} |"
        yield ""

    def sections(self, level: int) -> Iterator[str]:
        """The tables that wait, each followed by those inside it."""
        batch, self.waiting = self.waiting, []
        for path, heading, table in batch:
            yield f"{'#' * level} {heading}\n"
            yield from self.rows(table, path)
            yield from self.sections(min(level + 1, 4))


def _several(value: str) -> str:
    """The plural of a value in words. A choice goes between brackets."""
    plural, is_simple = re.subn(r"^(\[?(?:text|table|list|(?:whole )?number))\b", r"\1s", value)
    return plural if is_simple and " or " not in value else f"({value})"


def _merged(tables: list[dict]) -> dict:
    """Several spellings of one table as one. A key is required only if all of them require it."""
    return {
        "description": tables[0].get("description", ""),
        "properties": {key: schema for table in tables for key, schema in table["properties"].items()},
        "required": set.intersection(*(set(table.get("required", ())) for table in tables)),
    }


def file_reference(schema: dict, level: int) -> Iterator[str]:
    """The keys at the top of the file, and then each of its tables under a heading of that level."""
    tables = _Tables(schema.get("$defs", {}))
    yield from tables.rows({**schema, "description": "These keys stand at the top of the file."}, "")
    yield from tables.sections(level)
