"""The vault from each language's package."""

import shutil
import subprocess
import sys
import tarfile

import pytest
from conftest import BUILT, ROOT

SECRET = "the secret of the study"

# Each program loads the key at its argument, and prints what it holds, twice.
PYTHON = """
import asyncio, os, sys, isomac

def load():
    print(isomac.Key.load(sys.argv[1]).expose().decode(), flush=True)

async def load_in_a_loop():
    load()

asyncio.run(load_in_a_loop())
child = os.fork()
load() if child == 0 else os.waitpid(child, 0)
"""
NODE = """
const { Key } = require("./package");
const show = (key) => console.log(key.expose().toString());
show(Key.load(process.argv[1]));
Key.loadAsync(process.argv[1]).then(show);
"""
C = r"""
#include <isomac.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static int load(const char *source) {
  isomac_key *key;
  const uint8_t *bytes;
  size_t length;
  if (isomac_key_load(source, NULL, &key) || isomac_key_expose(key, &bytes, &length)) return 1;
  printf("%.*s\n", (int)length, bytes);
  fputs(isomac_key_notes(key), stderr);
  return fflush(stdout);
}

int main(int count, char **arguments) {
  int status;
  if (count != 2 || load(arguments[1])) return 1;
  if (fork() == 0) return load(arguments[1]);
  return wait(&status) < 0 || status != 0;
}
"""


@pytest.fixture
def expect_loads(vault, signed_in, tmp_path):
    def run(*command):
        version = vault.set_secret("study", SECRET)
        source = f"{vault.url}/secrets/study"
        done = subprocess.run(
            [*command, source], env=signed_in, cwd=tmp_path, capture_output=True, text=True, timeout=60
        )
        assert (done.returncode, done.stdout) == (0, f"{SECRET}\n" * 2), done.stderr
        assert version in done.stderr

    return run


def test_python_inside_an_event_loop_and_after_a_fork(expect_loads):
    expect_loads(sys.executable, "-I", "-c", PYTHON)


def test_node_on_and_off_its_event_loop(expect_loads, tmp_path):
    (package,) = (ROOT / "dist").glob("isomac-[0-9]*.tgz")
    with tarfile.open(package) as archive:
        archive.extractall(tmp_path, filter="data")
    expect_loads(shutil.which("node"), "-e", NODE)


def test_c_and_after_a_fork(expect_loads, tmp_path):
    libraries = [f"-L{BUILT}", f"-Wl,-rpath,{tmp_path}", "-lisomac_c"]
    compiler = ["cc", f"-I{ROOT}/bindings-c/include", "-xc", "-", *libraries, "-o", tmp_path / "load"]
    subprocess.run(compiler, input=C, text=True, check=True)
    (tmp_path / "libisomac.so.0").symlink_to(BUILT / "libisomac_c.so")
    expect_loads(tmp_path / "load")


RUBY = "2.times { puts Isomac::Key.load(ARGV[0]).expose }"
CSHARP = """
class Program {
  static void Main(string[] arguments) {
    for (var i = 0; i < 2; i++) {
      var key = Isomac.Key.Load(arguments[0]);
      System.Console.WriteLine(System.Text.Encoding.UTF8.GetString(key.Expose()));
      System.Console.Error.WriteLine(key.Notes[0]);
    }
  }
}
"""


def test_ruby(expect_loads, tmp_path):
    (gem,) = (ROOT / "dist").glob("isomac-*.gem")
    with tarfile.open(gem) as outer, tarfile.open(fileobj=outer.extractfile("data.tar.gz")) as inner:
        inner.extractall(tmp_path, filter="data")
    expect_loads(shutil.which("ruby"), "-Ilib", "-risomac", "-e", RUBY)


def test_csharp(expect_loads, tmp_path):
    (package,) = (ROOT / "dist").glob("Isomac.*.nupkg")
    shutil.unpack_archive(package, tmp_path, "zip")
    for library in [*tmp_path.glob("lib/*/Isomac.dll"), *tmp_path.glob("runtimes/*/native/*")]:
        library.rename(tmp_path / library.name)
    (tmp_path / "Load.cs").write_text(CSHARP)
    subprocess.run(["mcs", "-r:Isomac.dll", "Load.cs"], cwd=tmp_path, check=True)
    expect_loads(shutil.which("mono"), "Load.exe")
