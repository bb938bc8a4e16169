"""A format that is not read is named, and a table is read whatever its extension."""

import bz2
import gzip
import io
import pickle
import sqlite3
import tarfile
import zipfile
from contextlib import closing

import h5py
import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
from graph_support import read, refusal
from matplotlib.image import imsave
from table_files import ties

GRAPH = nx.path_graph(4)
TABLE = nx.to_pandas_edgelist(GRAPH)
RING = igraph.Graph.Ring(4)


def sqlite(path):
    with closing(sqlite3.connect(path)) as database:
        TABLE.to_sql("ties", database)


def tar(path):
    with tarfile.open(path, "w:gz") as archive:
        archive.addfile(tarfile.TarInfo("edges.csv"))


def through(write):
    def saved(path):
        with path.open("wb") as stream:
            write(stream)

    return saved


def zipped(name, content=""):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr(name, content)
    return saved.getvalue()


WRITTEN = [
    ("Stata", TABLE.to_stata),
    ("Stata", lambda path: TABLE.to_stata(path, version=118)),
    ("JSON", TABLE.to_json),
    ("JSON", lambda path: TABLE.to_json(path, orient="records", lines=True)),
    ("JSON", lambda path: TABLE.to_json(path, orient="values", indent=2)),
    ("HTML", TABLE.to_html),
    ("XML other than", lambda path: TABLE.to_xml(path, parser="etree")),
    ("MATLAB", through(lambda stream: scipy.io.savemat(stream, {"a": np.eye(3)}))),
    ("npy", through(lambda stream: np.save(stream, np.eye(3)))),
    ("npz", through(lambda stream: np.savez(stream, np.eye(3)))),
    ("pickle", through(lambda stream: pickle.dump(GRAPH, stream))),
    ("HDF5", lambda path: h5py.File(path, "w").close()),
    ("SQLite", sqlite),
    ("tar archive", tar),
    ("graph6", through(lambda stream: nx.write_graph6(GRAPH, stream))),
    ("sparse6", through(lambda stream: nx.write_sparse6(GRAPH, stream))),
    ("DOT", lambda path: RING.write_dot(str(path))),
    ("LEDA", lambda path: RING.write_leda(str(path), None, None)),
    ("DIMACS", lambda path: RING.write_dimacs(str(path), 0, 1, [1] * 4)),
    *[
        (name, lambda path, kind=kind: imsave(path, np.eye(3), format=kind))
        for name, kind in [
            ("PNG", "png"),
            ("JPEG", "jpeg"),
            ("image", "tiff"),
            ("SVG", "svg"),
            ("PDF", "pdf"),
        ]
    ],
]
SPELT = [
    ("ODS", "", zipped("mimetype", "application/vnd.oasis.opendocument.spreadsheet")),
    ("Word", "", zipped("word/document.xml")),
    ("xlsb", "", zipped("xl/workbook.bin")),
    ("Gephi project", "", zipped("Project_xml")),
    ("zip archive", "", zipped("edges.csv", "a,b")),
    ("xls", "", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)),
    ("Word", "", b"\xd0\xcf\x11\xe0" + bytes(5000) + "WordDocument".encode("utf-16-le")),
    ("Parquet", "", b"PAR1\x15\x04\x15PAR1"),
    ("Feather", "", b"ARROW1\0\0\xff\xff"),
    ("SPSS", "", b"$FL2@(#) IBM SPSS STATISTICS"),
    ("SAS", "", bytes(12) + b"\xc2\xea\x81\x60\xb3\x14"),
    ("graph-tool", "", "⛾ gt\1\0".encode()),
    ("7z", "", b"7z\xbc\xaf'\x1c"),
    ("UCINET data set", ".##h", b"V6404\1\2\0\0\7\0"),
    ("UCINET data set", ".##D", np.eye(4, dtype="<f4").tobytes()),
    ("pickle", ".pkl", pickle.dumps([(1, 2)], protocol=0)),
    ("graph6", ".g6.gz", gzip.compress(b"Ch\n")),
    ("LGL", ".lgl", "# a\nb\nc\n# b\nc"),
    ("YAML", ".yml", "edges:\n  - [a, b]\n  - [b, c]"),
    ("VNA", "", "*Node data\nID age\na 1\n*Tie data\nfrom to\na b"),
    ("TLP", "", '(tlp "2.3"\n(nodes 0..3)'),
    ("GDF", "", "nodedef>name VARCHAR\na\nedgedef>node1,node2\na,b"),
    ("XGMML", "", '<graph label="x" xmlns="http://www.cs.rpi.edu/XGMML"><node id="1"/></graph>'),
    ("JSON", "", '{"nodes": ["Zoë"]}'.encode("utf-16")),
    ("JSON", "", bz2.compress(b'{"graphml": 1}')),
    ("DOT", "", "digraph {\nZoë -> Jos".encode() + b"\xe9\n}"),
    ("Git LFS", ".csv", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9"),
]


def assert_named(folder, content, name, extension=""):
    said = refusal(folder, content, f"It is .*{name}.*, which cannot be read", f"file{extension}")
    assert "option" not in said and "damaged" not in said


@pytest.mark.parametrize(("name", "write"), WRITTEN, ids=[case[0] for case in WRITTEN])
def test_files_that_other_libraries_write(tmp_path, name, write):
    write(tmp_path / "written")
    assert_named(tmp_path, (tmp_path / "written").read_bytes(), name, ".csv")


@pytest.mark.parametrize(("name", "extension", "content"), SPELT, ids=[case[0] for case in SPELT])
def test_signatures_and_extensions(tmp_path, name, extension, content):
    assert_named(tmp_path, content, name, extension)


@pytest.mark.parametrize("extension", ["xls", "json", "mat", "dot", "dl", "mtx", "paj", "net", "db"])
def test_a_table_under_another_extension_is_read(tmp_path, extension):
    assert ties(read(tmp_path, "from\tto\na\tb\nb\tc", f"file.{extension}")) == {("a", "b"), ("b", "c")}


@pytest.mark.parametrize(
    "first", ["PAR1", "FEA1", "ARROW1", "DL", "graph", "BM", "ORC", "CDF", "<a>", "[1]", "p"]
)
def test_an_id_that_looks_like_a_signature_is_an_id(tmp_path, first):
    assert ties(read(tmp_path, f"{first},n\nn,x", directed=True)) == {(first, "n"), ("n", "x")}
