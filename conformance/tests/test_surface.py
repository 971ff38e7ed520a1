"""The check of the public surface can fail, and only when it should."""

import shutil
import subprocess

import pytest
import snapshot
from listers import rust


@pytest.fixture
def check(tmp_path, monkeypatch):
    """Runs the check on a copy of the lists, as if the C header gave `change` of the recorded facts."""
    for name in ("released", "added"):
        shutil.copytree(snapshot.HERE / name, tmp_path / name)
    shutil.copy(snapshot.HERE / "growing.txt", tmp_path)
    recorded = snapshot.read(tmp_path / "released/c.txt") | snapshot.read(tmp_path / "added/c.txt")

    def run(change, *flags):
        monkeypatch.setitem(snapshot.LISTERS, "c", lambda: change(recorded))
        return snapshot.main([*flags, "c"], tmp_path)

    return run


def without_ok(facts):
    return facts - {"ISOMAC_OK = 0"}


def test_writing_does_not_excuse_a_released_name(check, capsys):
    assert [check(without_ok), check(without_ok, "--write"), check(without_ok), check(set)] == [1, 1, 1, 0]
    assert "released, and no longer true: ISOMAC_OK = 0" in capsys.readouterr().out


def test_nor_does_editing_the_released_list(check, tmp_path):
    path = tmp_path / "released/c.txt"
    path.write_text(path.read_text().replace("ISOMAC_OK = 0\n", ""))
    assert check(without_ok, "--write") == 1


def test_a_new_name_must_be_recorded_and_may_be_withdrawn(check):
    def with_more(facts):
        return facts | {"ISOMAC_MORE = 99"}

    assert [check(with_more), check(with_more, "--write"), check(with_more)] == [1, 0, 0]
    assert [check(set), check(set, "--write")] == [1, 0]


@pytest.mark.parametrize(
    ("fact", "is_excused"),
    [
        ("isomac_tables::Job has only the fields", True),
        ("isomac_tables::Job.threads is", False),
        ("isomac_tables::Row has only the fields", False),
        ("isomac::Options has only the fields", False),
    ],
)
def test_only_a_listed_type_outside_the_core_may_grow(check, tmp_path, fact, is_excused):
    (tmp_path / "growing.txt").write_text("isomac_tables::Job\nisomac::Options\n")
    now = {line for line in snapshot.read(tmp_path / "released/rust.txt") if not line.startswith(fact)}
    assert len(list(snapshot.faults(tmp_path, "rust", now, write=True))) == (0 if is_excused else 1)


LIBRARY = """
mod inner {
    #[derive(Clone)] pub struct Open { pub a: u8 }
    #[non_exhaustive] pub struct Sealed { pub b: u8 }
    pub struct Handle(Box<u8>);
    pub enum Closed { One }
    #[non_exhaustive] pub enum Growing { Two }
    macro_rules! make { ($name:ident) => { pub fn $name(count: u8) -> Open { Open { a: count } } } }
    make!(made);
}
pub use inner::{Closed, Growing, Handle, Open, Sealed, made};
"""


@pytest.fixture(scope="module")
def rust_facts(tmp_path_factory):
    def of(source):
        crate = tmp_path_factory.mktemp("crate")
        (crate / "Cargo.toml").write_text('[package]\nname = "sample"\nedition = "2024"\nversion = "1.0.0"\n')
        (crate / "src").mkdir()
        (crate / "src/lib.rs").write_text(source)
        subprocess.run(["cargo", "generate-lockfile", "--quiet", "--offline"], cwd=crate, check=True)
        with pytest.MonkeyPatch.context() as patch:
            patch.delenv("CARGO_TARGET_DIR", raising=False)
            return set(rust.facts(crate))

    before = of(LIBRARY)
    return lambda old, new: before - of(LIBRARY.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "lost"),
    [
        (", made}", "}", "sample::made is fn(u8) -> Open"),
        ("count: u8", "count: u16", "sample::made is fn(u8) -> Open"),
        ("pub a: u8", "pub a: u8, pub more: u8", "sample::Open has only the fields (a)"),
        ("{ One }", "{ One, More }", "sample::Closed has only the variants (One)"),
        ("#[derive(Clone)]", "", "sample::Open: impl Clone for Open"),
        ("Box<u8>", "std::rc::Rc<u8>", "sample::Handle: impl Send for Handle"),
    ],
)
def test_a_break_in_rust_loses_a_fact(rust_facts, old, new, lost):
    assert lost in rust_facts(old, new)


@pytest.mark.parametrize(
    ("old", "new"),
    [("inner", "moved"), ("count", "number"), ("pub b: u8", "pub b: u8, pub more: u8"), ("{ Two }", "{ Two, More }")],
)
def test_a_compatible_change_in_rust_loses_none(rust_facts, old, new):
    assert old in LIBRARY and rust_facts(old, new) == set()
