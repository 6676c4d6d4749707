"""The program as a process: its imports, signals, pipes and terminals."""

import json
import os
import select
import shlex
import signal
import subprocess
import sys

import pytest

import exactpolya as ep
from exactpolya.cli.app import COMMANDS

PROGRAM = [sys.executable, "-m", "exactpolya"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
PATIENCE = 120  # seconds, only so that a failure ends
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")

# The second theorem holds its worker for good; the first ends once the test lets it.
ENDLESS = """
import os, time
import exactpolya as ep

def wait_for(file):
    os.write(2, b"working\\n")
    while not os.path.exists(file):
        time.sleep(0.01)

@ep.theorem("first", degrees=1)
def first(n, s):
    wait_for("go")
    yield 1, 1

@ep.theorem("second", degrees=1)
def second(n, s):
    wait_for("never")
    yield 1, 1
"""


def run(words, **environment):
    return subprocess.run([*PROGRAM, *words.split()], env=os.environ | environment, timeout=PATIENCE, **PIPES)


@pytest.fixture
def busy(tmp_path):
    """A `prove` whose two workers are both at work."""
    (tmp_path / "endless.py").write_text(ENDLESS)
    command = [*PROGRAM, "prove", "endless.py", "--jobs", "2"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **PIPES,
    ) as process:
        try:
            assert [process.stderr.readline() for _ in range(2)] == [b"working\n"] * 2
            yield process
        finally:
            process.kill()


def ending(process):
    """The status, and the rest of standard error: its end comes only when every worker has gone too."""
    return process.communicate(timeout=PATIENCE)[1], process.returncode


@posix
def test_ctrl_c_leaves_no_worker(busy):
    os.killpg(busy.pid, signal.SIGINT)
    assert ending(busy) == (b"", 130)


@posix
def test_a_closed_pipe_leaves_no_worker(busy, tmp_path):
    busy.stdout.close()
    (tmp_path / "go").touch()
    assert ending(busy) == (b"", 141)


@posix
def test_help_into_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    with subprocess.Popen([*PROGRAM, "--help"], stdout=writer, stderr=subprocess.PIPE) as process:
        os.close(writer)
        assert ending(process) == (b"", 141)


@posix
def test_progress_goes_to_a_terminal_and_results_to_the_pipe():
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "proofs", "horner", "--degree", "1", "--json"]
    environment = os.environ | {"TERM": "xterm"}
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, env=environment, timeout=PATIENCE)
    shown = os.read(screen, 10_000) if select.select([screen], [], [], 0)[0] else b""
    os.close(screen)
    os.close(terminal)
    assert json.loads(result.stdout)[0]["status"] == "proved"
    assert b"proving" in shown


@pytest.mark.parametrize("words", ["--help", "eval --basis bernstein --coeffs 1,3,4 --at 1/3"])
def test_heavy_packages_are_not_imported(words):
    result = run(words, PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.decode().splitlines()}
    assert (result.returncode, "typer" in imported) == (0, True)
    assert imported.isdisjoint({"sympy", "matplotlib", "numba", "numpy"})


def test_long_results_and_a_narrow_encoding():
    command = "eval --basis power --coeffs 1e5000,1 --at τ --field symbolic --method horner"
    assert run(command, PYTHONIOENCODING="ascii").stdout.split() == [rb"\u03c4", b"+", b"1" + b"0" * 5000]


def test_version(cli):
    assert cli("--version").out == f"exactpolya {ep.__version__}\n"


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example_made_of_its_own_flags(cli, name):
    described, _, example = cli(f"{name} --help").out.partition("Example:")
    words = shlex.split(example)
    assert words[:2] == ["exactpolya", name]
    assert all(f"  {word} " in described for word in [*words, "--json"] if word.startswith("--"))


def test_completion():
    words = {"COMP_WORDS": "exactpolya eval --basis ber", "COMP_CWORD": "3"}
    assert run("", _EXACTPOLYA_COMPLETE="complete_bash", **words).stdout.split() == [b"bernstein"]


def test_a_crash_is_not_taken_for_a_refutation(cli, monkeypatch):
    monkeypatch.setattr(ep, "check", lambda *arguments: 1 / 0)
    result = cli("check x==x")
    assert (result.status, "a bug in exactpolya" in result.err) == (70, True)
