"""Show nbdev notebooks in the book as Quarto would: obey each cell's `#|` lines, then remove them.

The lines become the cell tags that MyST-NB knows, so a cell that is not shown is still executed.
"""

import ast
import json
import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sphinx.application import Sphinx

FOLD_ABOVE_LINES = 25
FOLD_IMPORTS_ABOVE_LINES = 3
DIRECTIVE = re.compile(r"^[ \t]*# ?\|[ \t]*([\w-]*):?(.*)\n?", re.MULTILINE)
DISPLAY_MATH = re.compile(r"^[ \t]*\$\$[^$]+\$\$(?: *\([\w:.-]+\))?[ \t]*$", re.MULTILINE)


def split_directives(source: str) -> tuple[dict[str, str], str]:
    "A cell's directives by name, and the rest of its source."
    directives = {name: value.strip().strip('"') for name, value in DIRECTIVE.findall(source)}
    return directives, DIRECTIVE.sub("", source).strip("\n")


def statements(code: str) -> list[ast.stmt]:
    "The top-level statements of a cell; none if it is not plain Python."
    try:
        return ast.parse(code).body
    except SyntaxError:
        return []


def only_imports(body: list[ast.stmt]) -> bool:
    "Whether the statements do nothing but import, under `if TYPE_CHECKING` or not."
    return bool(body) and all(
        isinstance(node, ast.Import | ast.ImportFrom)
        or (isinstance(node, ast.If) and only_imports(node.body))
        for node in body
    )


def describe(code: str, exported: bool) -> str:
    "A label for a folded cell, which names what it defines."
    body = statements(code)
    if only_imports(body):
        return "Imports"
    names = [node.name for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    if exported and not names:
        targets = (node for statement in body for node in ast.iter_child_nodes(statement))
        names = [
            node.id for node in targets if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
        ]
    if not names:
        return "Code of the check" if re.search(r"\bassert", code) else "Code"
    return "Code: " + ", ".join(names[:4]) + (f" and {len(names) - 4} more" if len(names) > 4 else "")


def is_folded(directives: dict[str, str], code: str) -> bool:
    "Whether a cell starts closed: as `code-fold` says, or else by its length."
    if "code-fold" in directives:
        return directives["code-fold"] == "true"
    limit = FOLD_IMPORTS_ABOVE_LINES if only_imports(statements(code)) else FOLD_ABOVE_LINES
    return len(code.splitlines()) > limit


def prepare_cell(cell: dict[str, Any]) -> None:
    "Turn a cell's directives into tags and metadata, in place."
    directives, code = split_directives("".join(cell["source"]))
    tags = cell["metadata"].setdefault("tags", [])
    cell["source"] = code
    if directives.get("eval") == "false":
        tags.append("skip-execution")
    if "hide" in directives or directives.get("include") == "false" or not code.strip():
        tags.append("remove-cell")
    if cell["cell_type"] != "code":
        # Jupyter displays an equation that interrupts a paragraph; MyST needs blank lines around it.
        cell["source"] = DISPLAY_MATH.sub(r"\n\g<0>\n", code)
        return
    options = cell["metadata"].setdefault("mystnb", {})
    if directives.get("echo") == "false":
        tags.append("remove-input")
    elif is_folded(directives, code):
        label = directives.get("code-summary") or describe(
            code, "export" in directives or "exporti" in directives
        )
        tags.append("hide-input")
        if (n_lines := len(code.splitlines())) > 1:
            label += f" ({n_lines} lines)"
        options["code_prompt_show"] = options["code_prompt_hide"] = label
    if directives.get("output") == "false":
        tags.append("remove-output")
    if "fig-cap" in directives:
        options["figure"] = {"caption": directives["fig-cap"]}
        options["image"] = {"alt": directives["fig-cap"]}
        if "label" in directives:
            options["figure"]["name"] = directives["label"]


def has_outputs(notebook: dict[str, Any]) -> bool:
    "Whether any cell has a result or a picture."
    outputs = (output for cell in notebook["cells"] for output in cell.get("outputs", []))
    return any(output.get("name") != "stderr" for output in outputs)


def prepare_notebook(app: "Sphinx", docname: str, source: list[str]) -> None:
    "Rewrite the text of a notebook as Sphinx reads it; the file is left alone."
    if str(app.env.doc2path(docname)).endswith(".ipynb"):
        notebook = json.loads(source[0])
        for cell in notebook["cells"]:
            prepare_cell(cell)
        if docname.startswith("nbs/") and not has_outputs(notebook):
            # The page would be the same, and the tests run this notebook.
            notebook["metadata"]["mystnb"] = {"execution_mode": "off"}
        source[0] = json.dumps(notebook)


def setup(app: "Sphinx") -> dict[str, bool]:
    app.connect("source-read", prepare_notebook)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
